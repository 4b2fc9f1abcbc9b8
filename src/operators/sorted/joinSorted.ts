import type { Observable } from 'rxjs';
import type { NoInference } from '../../core/arguments/types';
import { combine } from '../../core/combine/combine';
import { checkInputs } from '../../core/inputs/checkInputs';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { configureJoin, type Groups, type JoinSortedOptions } from './join';
import type { Comparing, SortKey } from './keyOrder';

/**
 * Joins inputs that are sorted by `key`: emits a row for each distinct key, with an array of values from each input.
 * Buffers one row, and what an Observable emits early.
 *
 * Every input must be sorted in the same way, or it fails with an `OutOfOrderError`.
 *
 * @param inputs Observables, promises, iterables or streams, each sorted by `key`.
 * @param key Returns what a value is sorted and joined by: a number, bigint, string or Date, or with `compare` anything.
 * @param options `compare` orders the keys, as for `Array.sort`. `descending` reverses the order.
 * @example
 * joinSorted([[1, 2, 2], [2, 3]], (x) => x); // [[1], []], [[2, 2], [2]], [[], [3]]
 */
export function joinSorted<S extends readonly Input<unknown>[], K>(
  inputs: readonly [...S],
  key: (value: ValueOf<S[number]>) => K,
  options: Comparing<JoinSortedOptions<K>, K>,
): Observable<Groups<S>>;
export function joinSorted<S extends readonly Input<unknown>[], K extends SortKey>(
  inputs: readonly [...S],
  key: (value: ValueOf<S[number]>) => K,
  options?: JoinSortedOptions<K>,
): Observable<Groups<S>>;
export function joinSorted<T, K = SortKey>(
  inputs: readonly Input<T>[],
  key: (value: T) => NoInference<K>,
  options?: JoinSortedOptions<NoInference<K>>,
): Observable<T[][]>;
export function joinSorted<T, K>(
  inputs: readonly Input<T>[],
  key: (value: T) => K,
  options?: JoinSortedOptions<K>,
): Observable<unknown> {
  const operator = 'joinSorted';
  return combine(checkInputs<T>(operator, 'inputs', inputs), configureJoin(operator, key, options));
}
