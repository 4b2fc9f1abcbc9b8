import { Observable, type OperatorFunction, Subscription } from 'rxjs';
import { runRule } from './rule';

/** An operator that mirrors its source and, if that was empty, then mirrors a fallback. */
export function ifEmpty<T, R>(createFallback: () => Observable<R>): OperatorFunction<T, T | R> {
  return (source) =>
    new Observable<T | R>((output) => {
      const sourceLifetime = new Subscription();
      let isEmpty = true;
      let hasCompleted = false;
      let hasSubscribed = false;

      const passOn = {
        next(value: T | R): void {
          isEmpty = false;
          output.next(value);
        },
        error: (error: unknown) => output.error(error),
        complete: () => output.complete(),
      };

      // The source is released before the fallback starts, and a synchronous one has no teardown until `subscribe`
      // has returned.
      const fallBack = (): void => {
        if (!hasCompleted || !hasSubscribed) return;
        sourceLifetime.unsubscribe();
        if (!output.closed) runRule(createFallback(), output, () => passOn);
      };

      output.add(sourceLifetime);
      runRule(source, sourceLifetime, () => ({
        ...passOn,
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
