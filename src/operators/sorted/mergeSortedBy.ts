import type { OperatorFunction } from 'rxjs';
import type { NoInference } from '../../core/arguments/types';
import { combineWith } from '../../core/combine/combine';
import { checkInputs } from '../../core/inputs/checkInputs';
import type { Input, Inputs, ValueOf } from '../../core/inputs/kinds';
import type { Comparing, SortKey } from './keyOrder';
import { configureMerge, type MergeSortedOptions } from './merge';

/**
 * Merges the source with other inputs, all sorted by `key`, into one sorted stream, such as feeds by timestamp. The
 * source wins a tie. Buffers what an Observable emits early.
 *
 * A silent input holds up all the others, so on live feeds set `maxIdle`. For a history and then a socket, use
 * `startWithHistory` instead. Lists that come newest first need `descending`, and lists that overlap give repeats.
 *
 * @param key Returns what a value is sorted by: a number, bigint, string or Date, or with `compare` anything.
 * @param others An array of Observables, promises, iterables or streams, each sorted by `key`.
 * @param options `maxIdle` or `maxWait` limits the wait for a silent input. `outOfOrder` says what becomes of a late
 *   value. `compare` and `descending` set the order.
 * @example
 * of(1, 4).pipe(mergeSortedBy((x) => x, [[2, 3]])); // 1, 2, 3, 4
 */
export function mergeSortedBy<T, S extends readonly Input<unknown>[], K>(
  key: (value: T | ValueOf<S[number]>) => K,
  others: Inputs<S>,
  options: Comparing<MergeSortedOptions<T | ValueOf<S[number]>, K>, K>,
): OperatorFunction<T, T | ValueOf<S[number]>>;
export function mergeSortedBy<T, S extends readonly Input<unknown>[], K extends SortKey>(
  key: (value: T | ValueOf<S[number]>) => K,
  others: Inputs<S>,
  options?: MergeSortedOptions<T | ValueOf<S[number]>, K>,
): OperatorFunction<T, T | ValueOf<S[number]>>;
export function mergeSortedBy<T, K = SortKey>(
  key: (value: T) => NoInference<K>,
  others: readonly Input<T>[],
  options?: MergeSortedOptions<T, NoInference<K>>,
): OperatorFunction<T, T>;
export function mergeSortedBy<T, K>(
  key: (value: T) => K,
  others: readonly Input<T>[],
  options?: MergeSortedOptions<T, K>,
): OperatorFunction<T, T> {
  const operator = 'mergeSortedBy';
  const config = configureMerge(operator, key, options);
  return combineWith(checkInputs(operator, 'others', others), config);
}
