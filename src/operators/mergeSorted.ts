import type { Observable, OperatorFunction } from 'rxjs';
import type { NoInference } from '../core/arguments/types';
import { checkInputs } from '../core/inputs/checkInputs';
import type { Input, ValueOf } from '../core/inputs/kinds';
import type { Comparing, SortKey } from '../core/order/keyOrder';
import { combine, combineAll, combineWith } from '../core/several/combine';
import { defineSortedMerge, type MergeSortedOptions } from './rules/sorted';

export type { MergeSortedOptions };

/**
 * Merges inputs that are each sorted by `key` into one sorted stream. Buffers what an Observable emits early, and one
 * value of each iterable or stream.
 *
 * @example
 * mergeSorted([[1, 4], of(2, 3)], (x) => x); // 1, 2, 3, 4
 */
export function mergeSorted<S extends readonly Input<unknown>[], K>(
  inputs: S,
  key: (value: ValueOf<S[number]>) => K,
  options: Comparing<MergeSortedOptions<ValueOf<S[number]>, K>, K>,
): Observable<ValueOf<S[number]>>;
export function mergeSorted<S extends readonly Input<unknown>[], K extends SortKey>(
  inputs: S,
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
  return combine(checkInputs<T>(operator, 'inputs', inputs), defineSortedMerge(operator, key, options));
}

/**
 * `mergeSorted` of the source and `others`. The source is input 0, so it wins ties.
 *
 * @example
 * of(1, 4).pipe(mergeSortedBy((x) => x, [[2, 3]])); // 1, 2, 3, 4
 */
export function mergeSortedBy<T, S extends readonly Input<unknown>[], K>(
  key: (value: T | ValueOf<S[number]>) => K,
  others: S,
  options: Comparing<MergeSortedOptions<T | ValueOf<S[number]>, K>, K>,
): OperatorFunction<T, T | ValueOf<S[number]>>;
export function mergeSortedBy<T, S extends readonly Input<unknown>[], K extends SortKey>(
  key: (value: T | ValueOf<S[number]>) => K,
  others: S,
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
  const call = defineSortedMerge(operator, key, options);
  return combineWith(checkInputs(operator, 'others', others), call);
}

/**
 * `mergeSorted` of the inputs that the source emits. It starts when the source has completed.
 *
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
  return combineAll(defineSortedMerge('mergeSortedAll', key, options));
}
