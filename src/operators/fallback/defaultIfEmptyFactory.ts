import { from, type OperatorFunction } from 'rxjs';
import { aFunction, check } from '../../core/arguments/check';
import { ifEmpty } from './ifEmpty';

/**
 * Emits what `factory` returns, as one value, if the source completes without emitting. Buffers nothing.
 *
 * A promise or an Observable from `factory` is emitted as it is. To continue with one, use `fallbackIfEmptyFactory`.
 *
 * @param factory Returns the value. It is called only when it is needed.
 * @example
 * EMPTY.pipe(defaultIfEmptyFactory(() => 'none')); // 'none'
 */
export function defaultIfEmptyFactory<T, R = T>(factory: () => R): OperatorFunction<T, T | R> {
  const operator = 'defaultIfEmptyFactory';
  check(operator, 'factory', factory, aFunction);
  // Not `of`, which would take a scheduler for its own argument.
  return ifEmpty(operator, () => from([factory()]));
}
