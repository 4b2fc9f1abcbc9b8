import type { OperatorFunction } from 'rxjs';
import type { NoInference } from '../../core/arguments/types';
import { combineAll } from '../../core/combine/combine';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import type { Comparing, SortKey } from './keyOrder';
import { configureMerge, type MergeSortedOptions } from './merge';

/**
 * Merges the inputs that the source emits, each sorted by `key`, into one sorted stream. It starts when the source
 * has completed, or a time limit has passed. Buffers what an Observable emits early.
 *
 * Without `maxIdle` it waits for the source to complete, and for every silent input. Inputs that come newest first
 * need `descending`.
 *
 * @param key Returns what a value is sorted by: a number, bigint, string or Date, or with `compare` anything.
 * @param options `maxIdle` or `maxWait` limits the wait for a silent input. `outOfOrder` says what becomes of a late
 *   value. `compare` and `descending` set the order.
 * @example
 * of([1, 4], [2, 3]).pipe(mergeSortedAll((x) => x)); // 1, 2, 3, 4
 */
export function mergeSortedAll<S extends Input<unknown>, K>(
  key: (value: ValueOf<S>) => K,
  options: Comparing<MergeSortedOptions<ValueOf<S>, K>, K>,
): OperatorFunction<S, ValueOf<S>>;
export function mergeSortedAll<S extends Input<unknown>, K extends SortKey>(
  key: (value: ValueOf<S>) => K,
  options?: MergeSortedOptions<ValueOf<S>, K>,
): OperatorFunction<S, ValueOf<S>>;
export function mergeSortedAll<T, K = SortKey>(
  key: (value: T) => NoInference<K>,
  options?: MergeSortedOptions<T, NoInference<K>>,
): OperatorFunction<Input<T>, T>;
export function mergeSortedAll<T, K>(
  key: (value: T) => K,
  options?: MergeSortedOptions<T, K>,
): OperatorFunction<Input<T>, T> {
  return combineAll(configureMerge('mergeSortedAll', key, options));
}
