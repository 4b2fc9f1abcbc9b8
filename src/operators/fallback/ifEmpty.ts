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
      let hasCompleted = false;
      let hasSubscribed = false;

      const next = (value: T | R): void => {
        isEmpty = false;
        output.next(value);
      };
      const error = (reason: unknown): void => output.error(reason);

      // The source is released before the fallback starts, and a synchronous one has no teardown until `subscribe`
      // has returned.
      const fallBack = (): void => {
        if (!hasCompleted || !hasSubscribed) return;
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
        start(): void {
          hasSubscribed = true;
          fallBack();
        },
        complete(): void {
          hasCompleted = true;
          if (isEmpty) fallBack();
          else output.complete();
        },
      }));
    });
}
