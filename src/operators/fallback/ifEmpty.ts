import { Observable, type OperatorFunction, type Subscriber, type Subscription } from 'rxjs';
import { pushBackLimit } from '../../core/errors/bufferLimit';
import { passivePort } from '../../core/flow/portBelow';
import { createFeeder } from '../../core/subscription/runRule';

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
  const port = passivePort(output, { name: operator, inspect: () => ({ buffered: 0 }) });
  let isEmpty = true;
  let hasCompleted = false;
  let createFallback: CreateFallback<T> | undefined;

  const feed = createFeeder<T>(output, port, pushBackLimit(operator), () => ({
    next(value: T): void {
      isEmpty = false;
      output.next(value);
    },
    error: (error) => output.error(error),
    complete(): void {
      hasCompleted = true;
      if (!isEmpty || !createFallback) output.complete();
    },
  }));

  /** Call this when a source has been released. */
  const fallback = (): Observable<T> | undefined => {
    try {
      return hasCompleted && !output.closed ? createFallback!(output) : undefined;
    } catch (error) {
      return void output.error(error);
    }
  };

  const tryFrom = (first: Observable<T> | undefined): void => {
    for (let source = first; source; source = fallback()) {
      hasCompleted = false;
      createFallback = source instanceof WithFallback ? source.createFallback : undefined;
      const subscription = feed(source instanceof WithFallback ? source.first : source);
      if (!subscription.closed) return subscription.add(() => tryFrom(fallback()));
    }
  };

  tryFrom(start);
}

/** An operator that mirrors its source and, if that was empty, then mirrors a fallback. */
export function ifEmpty<T, R>(
  operator: string,
  createFallback: CreateFallback<R>,
): OperatorFunction<T, T | R> {
  return (source) => new WithFallback<T | R>(source, createFallback, operator);
}
