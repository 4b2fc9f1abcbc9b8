import type { OperatorFunction } from 'rxjs';
import { combineWith } from '../../core/combine/combine';
import { checkInputs } from '../../core/inputs/checkInputs';
import type { Input, Inputs, ValueOf } from '../../core/inputs/kinds';
import { configureInterleave, type InterleaveOptions } from './roundRobin';

/**
 * Emits a value from the source and then from each of `others` in turn. Buffers what an Observable emits before its
 * turn.
 *
 * It waits for the input whose turn it is, so on live feeds set `maxIdle`. It cannot put a separator only between
 * values, since one follows the last too: use `tagFirstLast` for that.
 *
 * @param others An array of Observables, promises, iterables or streams.
 * @param options `maxIdle` or `maxWait` limits the wait for a silent input. `segmentSize` sets the values per turn,
 *   and `stopOnShortest` ends it with the first input that ends.
 * @example
 * of(1, 2).pipe(interleaveWith([['a', 'b']])); // 1, 'a', 2, 'b'
 */
export function interleaveWith<T, S extends readonly Input<unknown>[]>(
  others: Inputs<S>,
  options?: InterleaveOptions,
): OperatorFunction<T, T | ValueOf<S[number]>>;
export function interleaveWith<T, U = T>(
  others: readonly Input<U>[],
  options?: InterleaveOptions,
): OperatorFunction<T, T | U>;
export function interleaveWith<T>(
  others: readonly Input<T>[],
  options?: InterleaveOptions,
): OperatorFunction<T, T> {
  const operator = 'interleaveWith';
  return combineWith<T, T>(checkInputs(operator, 'others', others), configureInterleave(operator, options));
}
