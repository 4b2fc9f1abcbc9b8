import { Observable, type OperatorFunction, Subscription } from 'rxjs';
import { pushBackLimit } from '../../core/errors/bufferLimit';
import { runRule } from '../../core/subscription/runRule';

/** An operator that mirrors its source and, if that was empty, then mirrors a fallback. */
export function ifEmpty<T, R>(
  operator: string,
  createFallback: (output: Subscription) => Observable<R>,
): OperatorFunction<T, T | R> {
  const limit = pushBackLimit(operator);
  return (source) =>
    new Observable<T | R>((output) => {
      const sourceLifetime = new Subscription();
      let isEmpty = true;
      // The source is released before the fallback starts, and a synchronous one has no teardown until `subscribe` has
      // returned. So the fallback waits for both: that return, and completion.
      let awaited = 2;

      const next = (value: T | R): void => {
        isEmpty = false;
        output.next(value);
      };
      const error = (reason: unknown): void => output.error(reason);

      const fallBack = (): void => {
        if (--awaited > 0) return;
        sourceLifetime.unsubscribe();
        if (output.closed) return;
        runRule(createFallback(output), output, limit, () => ({
          next,
          error,
          complete: () => output.complete(),
        }));
      };

      output.add(sourceLifetime);
      runRule(source, sourceLifetime, limit, () => ({
        next,
        error,
        start: fallBack,
        complete: () => (isEmpty ? fallBack() : output.complete()),
      }));
    });
}
