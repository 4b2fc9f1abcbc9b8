import { HttpErrorResponse, type HttpInterceptorFn } from '@angular/common/http';
import { DestroyRef, inject, Injectable } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { concurrentMap } from 'more-rxjs/concurrentMap';
import { pauseWhile } from 'more-rxjs/pauseWhile';
import { pull } from 'more-rxjs/pull';
import {
  BehaviorSubject,
  filter,
  map,
  Observable,
  of,
  retry,
  Subject,
  type Subscriber,
  switchMap,
  tap,
  throwError,
  timeout,
  timer,
} from 'rxjs';
import { PATIENCE, waitAfter } from './failures';

@Injectable({ providedIn: 'root' })
export class Turns {
  private readonly destroyRef = inject(DestroyRef);
  private readonly callers$ = new Subject<Subscriber<void>>();
  private readonly coolDowns$ = new BehaviorSubject(0);

  /** Emits when a request may be sent. */
  readonly turn$ = new Observable<void>((caller) => this.callers$.next(caller));

  constructor() {
    // Callers wait in pull, before the filter, so those who have left use up no turn.
    pull(this.callers$)
      .pipe(
        filter((caller) => !caller.closed),
        pauseWhile(this.coolDowns$.pipe(map((count) => count > 0))),
        concurrentMap((caller) => of(caller), { rate: { count: 5, per: 1000 } }),
        takeUntilDestroyed(),
      )
      .subscribe((caller) => {
        // It was next in line when the cool-down began.
        if (this.coolDowns$.value > 0) return this.callers$.next(caller);
        caller.next();
        caller.complete();
      });
  }

  coolDown(milliseconds: number): void {
    const count = (change: number) =>
      this.coolDowns$.next(this.coolDowns$.value + change);
    count(1);
    timer(milliseconds)
      .pipe(takeUntilDestroyed(this.destroyRef))
      .subscribe(() => count(-1));
  }
}

const isTooMany = (error: unknown) =>
  error instanceof HttpErrorResponse &&
  (error.status === 429 || (error.status === 503 && error.headers.has('Retry-After')));

/** Install it with `provideHttpClient(withInterceptors([rateLimit]))`. */
export const rateLimit: HttpInterceptorFn = (request, next) => {
  if (!request.url.startsWith('/api/limited')) return next(request);
  const turns = inject(Turns);
  return turns.turn$.pipe(
    // The time limit is in here, so waiting for a turn does not count against it.
    switchMap(() => next(request).pipe(timeout({ each: PATIENCE }))),
    tap({ error: (error) => isTooMany(error) && turns.coolDown(waitAfter(error, 2)) }),
    retry({
      count: 3,
      delay: (error) => (isTooMany(error) ? of(0) : throwError(() => error)),
    }),
  );
};
