import type { OperatorFunction } from 'rxjs';
import type { NoInference } from '../../core/arguments/types';
import { combineWith } from '../../core/combine/combine';
import { checkInputs } from '../../core/inputs/checkInputs';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { configureJoin, type Groups, type JoinSortedOptions } from './join';
import type { Comparing, SortKey } from './keyOrder';

/**
 * Joins the source with other inputs, all sorted by `key`: emits a row for each distinct key, with an array of
 * values from each, the source first.
 *
 * Every input must be sorted in the same way, or it fails with an `OutOfOrderError`.
 *
 * @param key Returns what a value is sorted and joined by: a number, bigint, string or Date, or with `compare` anything.
 * @param others An array of Observables, promises, iterables or streams, each sorted by `key`.
 * @param options `compare` orders the keys, as for `Array.sort`. `descending` reverses the order.
 * @example
 * of(1, 2).pipe(joinSortedBy((x) => x, [[2]])); // [[1], []], [[2], [2]]
 */
export function joinSortedBy<T, S extends readonly Input<unknown>[], K>(
  key: (value: T | ValueOf<S[number]>) => K,
  others: readonly [...S],
  options: Comparing<JoinSortedOptions<K>, K>,
): OperatorFunction<T, [T[], ...Groups<S>]>;
export function joinSortedBy<T, S extends readonly Input<unknown>[], K extends SortKey>(
  key: (value: T | ValueOf<S[number]>) => K,
  others: readonly [...S],
  options?: JoinSortedOptions<K>,
): OperatorFunction<T, [T[], ...Groups<S>]>;
export function joinSortedBy<T, K = SortKey>(
  key: (value: T) => NoInference<K>,
  others: readonly Input<T>[],
  options?: JoinSortedOptions<NoInference<K>>,
): OperatorFunction<T, T[][]>;
export function joinSortedBy<T, K>(
  key: (value: T) => K,
  others: readonly Input<T>[],
  options?: JoinSortedOptions<K>,
): OperatorFunction<T, unknown> {
  const operator = 'joinSortedBy';
  const config = configureJoin(operator, key, options);
  return combineWith(checkInputs<T>(operator, 'others', others), config);
}
