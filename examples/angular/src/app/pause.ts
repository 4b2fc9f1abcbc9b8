import { toSignal } from '@angular/core/rxjs-interop';
import { createValve } from 'more-rxjs/createValve';
import { pull } from 'more-rxjs/pull';
import { map, type MonoTypeOperatorFunction, scan, Subject, type Subscription, tap } from 'rxjs';
import { perFrame } from './views';

/** The state behind a Pause button. Make it in an injection context. */
export class Pause {
  private readonly valve = createValve();
  private hold: Subscription | undefined;
  private readonly changes$ = new Subject<1 | -1>();

  readonly isOpen = toSignal(this.valve.open$, { requireSync: true });
  readonly waiting = toSignal(
    this.changes$.pipe(
      scan((count, change) => count + change, 0),
      perFrame(),
      map((counts) => counts[counts.length - 1]),
    ),
    { initialValue: 0 },
  );

  toggle(): void {
    if (this.valve.isOpen) this.hold = this.valve.close();
    else this.hold?.unsubscribe();
  }

  /** Holds a stream's values while paused, and counts them. */
  gate<T>(): MonoTypeOperatorFunction<T> {
    const count = (change: 1 | -1): MonoTypeOperatorFunction<T> => tap(() => this.changes$.next(change));
    return (source$) => pull(source$.pipe(count(1)), { valve: this.valve }).pipe(count(-1));
  }
}
