import type { OperatorFunction } from 'rxjs';
import { aFunction, check, type Expectation } from '../../core/arguments/check';
import { anInput, type Input, type ValueOf } from '../../core/inputs/kinds';
import { createResultObserver } from '../../core/readers/observe';
import { ifEmpty } from './ifEmpty';

/** Turns a string, which would be emitted letter by letter, into a compile error that says what to do. */
type NotAString<S> = [Extract<S, string>] extends [never]
  ? unknown
  : 0 extends 1 & S
    ? unknown
    : 'To emit a string as one value, use defaultIfEmptyFactory';

const aFallback: Expectation = {
  ...anInput,
  text: `${anInput.text} (for one value, use defaultIfEmptyFactory)`,
};

/**
 * Continues with the Observable, promise or iterable that `factory` returns, if the source completes without
 * emitting. Buffers nothing.
 *
 * `undefined`, `null` and `[]` are values, so a source that emits one is not empty: `filter` them out first. An
 * array from `factory` is emitted element by element, so `() => []` emits nothing.
 *
 * It sees only what is right before it. After an update that emits nothing, a fallback that creates runs too.
 *
 * @param factory Returns the fallback: an Observable, promise, iterable or stream. It is called only when
 *   it is needed.
 * @see `defaultIfEmptyFactory`, to emit one plain value, such as an empty list.
 * @example
 * EMPTY.pipe(fallbackIfEmptyFactory(() => of('from the server'))); // 'from the server'
 */
export function fallbackIfEmptyFactory<T, S extends Input<unknown>>(
  factory: (() => S) & NotAString<S>,
): OperatorFunction<T, T | ValueOf<S>>;
export function fallbackIfEmptyFactory<T, R = T>(
  factory: () => Input<R> & object,
): OperatorFunction<T, T | R>;
export function fallbackIfEmptyFactory<T, R>(factory: () => unknown): OperatorFunction<T, T | R> {
  const operator = 'fallbackIfEmptyFactory';
  check(operator, 'factory', factory, aFunction);
  const observeResult = createResultObserver<R>(operator, 'the result of factory', aFallback);
  return ifEmpty(operator, (output) => observeResult(factory(), output));
}
