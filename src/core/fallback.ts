import { Observable, type OperatorFunction, Subscription } from 'rxjs';
import { link } from './link';

/** An operator that mirrors its source and, if that was empty, then mirrors a fallback. */
export function ifEmpty<T, R>(createFallback: () => Observable<R>): OperatorFunction<T, T | R> {
  return (source) =>
    new Observable<T | R>((output) => {
      const lifetime = new Subscription();
      let empty = true;
      const error = (reason: unknown): void => output.error(reason);
      const complete = (): void => output.complete();
      const next = (value: T | R): void => {
        empty = false;
        output.next(value);
      };

      // The source is released before the fallback starts. That takes its completion and also the return of
      // `subscribe`, since a synchronous source has no teardown before then.
      let awaited = 2;
      const start = (): void => {
        if (--awaited > 0) return;
        lifetime.unsubscribe();
        if (!output.closed) link(createFallback(), output, () => ({ next, error, complete }));
      };

      output.add(lifetime);
      link(source, lifetime, () => ({ next, error, start, complete: () => (empty ? start() : complete()) }));
    });
}
