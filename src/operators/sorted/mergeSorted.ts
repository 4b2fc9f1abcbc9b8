import type { Observable } from 'rxjs';
import type { NoInference } from '../../core/arguments/types';
import { combine } from '../../core/combine/combine';
import { checkInputs } from '../../core/inputs/checkInputs';
import type { Input, Inputs, ValueOf } from '../../core/inputs/kinds';
import type { Comparing, SortKey } from './keyOrder';
import { configureMerge, type MergeSortedOptions } from './merge';

/**
 * Merges inputs that are each sorted by `key` into one sorted stream. Buffers what an Observable emits early, and
 * one value of each iterable or stream.
 *
 * Nothing is emitted while an input is silent, since it might still bring an earlier value. On live feeds set
 * `maxIdle`. For a history and then a socket, use `startWithHistory` instead. Inputs that come newest first need
 * `descending`. Repeats are kept.
 *
 * @param inputs Observables, promises, iterables or streams, each sorted by `key`. The earlier one wins a tie.
 * @param key Returns what a value is sorted by: a number, bigint, string or Date, or with `compare` anything.
 * @param options `maxIdle` or `maxWait` limits the wait for a silent input. `outOfOrder` says what becomes of a late
 *   value. `compare` and `descending` set the order.
 * @example
 * mergeSorted([[1, 4], of(2, 3)], (x) => x); // 1, 2, 3, 4
 */
export function mergeSorted<S extends readonly Input<unknown>[], K>(
  inputs: Inputs<S>,
  key: (value: ValueOf<S[number]>) => K,
  options: Comparing<MergeSortedOptions<ValueOf<S[number]>, K>, K>,
): Observable<ValueOf<S[number]>>;
export function mergeSorted<S extends readonly Input<unknown>[], K extends SortKey>(
  inputs: Inputs<S>,
  key: (value: ValueOf<S[number]>) => K,
  options?: MergeSortedOptions<ValueOf<S[number]>, K>,
): Observable<ValueOf<S[number]>>;
export function mergeSorted<T, K = SortKey>(
  inputs: readonly Input<T>[],
  key: (value: T) => NoInference<K>,
  options?: MergeSortedOptions<T, NoInference<K>>,
): Observable<T>;
export function mergeSorted<T, K>(
  inputs: readonly Input<T>[],
  key: (value: T) => K,
  options?: MergeSortedOptions<T, K>,
): Observable<T> {
  const operator = 'mergeSorted';
  return combine(checkInputs<T>(operator, 'inputs', inputs), configureMerge(operator, key, options));
}
