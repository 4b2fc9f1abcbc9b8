import type { Observable, OperatorFunction } from 'rxjs';
import type { NoInference } from '../core/arguments/types';
import { checkInputs } from '../core/inputs/checkInputs';
import type { Input, ValueOf } from '../core/inputs/kinds';
import type { Comparing, SortKey } from '../core/order/keyOrder';
import { combine, combineWith } from '../core/several/combine';
import { defineJoin, type JoinSortedOptions } from './rules/join';

export type { JoinSortedOptions };

/** For each input, an array of its values. */
type Groups<S extends readonly unknown[]> = { -readonly [I in keyof S]: ValueOf<S[I]>[] };

/**
 * Joins inputs that are sorted by `key`: emits a row for each distinct key, with an array of values from each input.
 * Buffers one row, and what an Observable emits early.
 *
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
  return combine(checkInputs<T>(operator, 'inputs', inputs), defineJoin(operator, key, options));
}

/**
 * `joinSorted` of the source and `others`, the source first in each row.
 *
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
  const call = defineJoin(operator, key, options);
  return combineWith(checkInputs<T>(operator, 'others', others), call);
}
