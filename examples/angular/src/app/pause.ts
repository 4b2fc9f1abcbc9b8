import { toSignal } from '@angular/core/rxjs-interop';
import { pauseWhile } from 'more-rxjs/pauseWhile';
import { BehaviorSubject, map, type MonoTypeOperatorFunction, pipe, scan, Subject, tap } from 'rxjs';
import { perFrame } from './views';

/** The state behind a Pause button. Make it in an injection context. */
export class Pause {
  private readonly paused$ = new BehaviorSubject(false);
  private readonly changes$ = new Subject<1 | -1>();

  readonly isOn = toSignal(this.paused$, { requireSync: true });
  readonly waiting = toSignal(
    this.changes$.pipe(
      scan((count, change) => count + change, 0),
      perFrame(),
      map((counts) => counts[counts.length - 1]),
    ),
    { initialValue: 0 },
  );

  toggle(): void {
    this.paused$.next(!this.paused$.value);
  }

  /** Holds a stream's values while paused, and counts them. */
  gate<T>(): MonoTypeOperatorFunction<T> {
    const count = (change: 1 | -1): MonoTypeOperatorFunction<T> => tap(() => this.changes$.next(change));
    return pipe(count(1), pauseWhile(this.paused$), count(-1));
  }
}
