import { Observable, type OperatorFunction, type Subscriber, Subscription } from 'rxjs';
import { pushBackLimit } from '../../core/errors/bufferLimit';
import { passivePort } from '../../core/flow/portBelow';
import { runRule } from '../../core/subscription/runRule';

type CreateFallback<T> = (output: Subscription) => Observable<T>;

/** A source with a fallback. It is a class so that a fallback which is itself one of these can be told. */
class WithFallback<T> extends Observable<T> {
  constructor(
    readonly first: Observable<T>,
    readonly createFallback: CreateFallback<T>,
    operator: string,
  ) {
    super((output) => mirrorFirstWithValues(operator, this, output));
  }
}

/**
 * Tries a source, then its fallback, then the fallback of that, and so on. Each takes the place of the one before, and
 * is not nested in it, so a fallback that calls itself needs no more stack or memory as it goes on.
 */
function mirrorFirstWithValues<T>(operator: string, start: Observable<T>, output: Subscriber<T>): void {
  const limit = pushBackLimit(operator);
  const port = passivePort(output, { name: operator, inspect: () => ({ buffered: 0 }) });
  let next: Observable<T> | undefined = start;
  let isSubscribing = false;

  const tryOne = (source: Observable<T>, createFallback?: CreateFallback<T>): void => {
    const lifetime = new Subscription();
    let isEmpty = true;
    let hasCompleted = false;
    let hasReturned = false;

    // The source is released before the fallback starts, and a synchronous one has no teardown until `subscribe` has
    // returned.
    const fallBack = (): void => {
      if (!hasReturned || !hasCompleted) return;
      lifetime.unsubscribe();
      if (output.closed) return;
      next = createFallback!(output);
      if (!isSubscribing) tryAll();
    };

    output.add(lifetime);
    runRule(source, lifetime, port, limit, () => ({
      next(value: T): void {
        isEmpty = false;
        output.next(value);
      },
      error: (error) => output.error(error),
      start(): void {
        hasReturned = true;
        fallBack();
      },
      complete(): void {
        if (!isEmpty || !createFallback) return output.complete();
        hasCompleted = true;
        fallBack();
      },
    }));
  };

  const tryAll = (): void => {
    isSubscribing = true;
    while (next) {
      const source: Observable<T> = next;
      next = undefined;
      if (source instanceof WithFallback) tryOne(source.first, source.createFallback);
      else tryOne(source);
    }
    isSubscribing = false;
  };

  tryAll();
}

/** An operator that mirrors its source and, if that was empty, then mirrors a fallback. */
export function ifEmpty<T, R>(
  operator: string,
  createFallback: CreateFallback<R>,
): OperatorFunction<T, T | R> {
  return (source) => new WithFallback<T | R>(source, createFallback, operator);
}
