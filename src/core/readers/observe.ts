import { from, Observable, type ObservableInput, type Subscriber, type Subscription } from 'rxjs';
import { check } from '../arguments/check';
import { reportStopped } from '../errors/report';
import { anInput, type Input, kindOf } from '../inputs/kinds';
import { markerFor, type MarkRead } from '../inputs/readOnce';
import { discard, openReader, type Pullable } from './open';
import { NOTHING } from './reader';

function emitAsync<T>(input: Pullable<T>, output: Subscriber<T>, markRead: MarkRead): void {
  const error = (reason: unknown): void => output.error(reason);
  const next = (first: T): void => {
    try {
      for (let value: T | typeof NOTHING = first; value !== NOTHING; value = reader.poll()) {
        output.next(value);
        if (output.closed) return;
      }
      reader.request();
    } catch (reason) {
      error(reason);
    }
  };
  const reader = openReader(
    input,
    { next, error, broken: error, complete: () => output.complete() },
    markRead,
  );
  output.add(() => reader.release().catch(reportStopped));
  if (!output.closed) reader.request();
}

/**
 * Like `from`, which however leaves a stream or an async iterator open when its subscriber leaves. `name` is what an
 * error calls the input.
 */
export function observe<T>(operator: string, name: string, input: Input<T>): Observable<T> {
  const kind = kindOf(input);
  if (kind === 'async') {
    return new Observable((output) => emitAsync(input as Pullable<T>, output, markerFor(operator, name)));
  }
  if (kind !== 'iterable') return from(input as ObservableInput<T>);
  return from({
    [Symbol.iterator](): Iterator<T> {
      const iterator = (input as Iterable<T>)[Symbol.iterator]();
      markerFor(operator, name)(iterator);
      return iterator;
    },
  });
}

/**
 * Returns a function that checks what a user's callback returned, and observes it. If the callback has ended `output`,
 * nothing will subscribe to the result, so it is released here.
 */
export function createResultObserver<R>(
  operator: string,
  name: string,
  expected = anInput,
): (result: unknown, output: Subscription) => Observable<R> {
  return (result, output) => {
    check(operator, name, result, expected);
    if (output.closed) discard(result);
    return observe(operator, name, result as Input<R>);
  };
}
