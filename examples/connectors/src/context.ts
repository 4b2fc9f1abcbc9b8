import { AsyncLocalStorage } from 'node:async_hooks';
import { from, Observable, type ObservableInput } from 'rxjs';

/** A value, and the context that it was made in. */
export interface Bound<T> {
  value: T;
  run<R>(job: () => R): R;
}

/** Call this where the value enters the pipeline, before anything can buffer it. */
export const bind = <T>(value: T): Bound<T> => ({
  value,
  run: AsyncLocalStorage.snapshot(),
});

/** Makes a job run, and subscribe to its result, in its value's context. */
export function inContext<T, R>(
  job: (value: T) => ObservableInput<R>,
): (bound: Bound<T>) => Observable<R> {
  return ({ value, run }) =>
    new Observable<R>((subscriber) => run(() => from(job(value)).subscribe(subscriber)));
}
