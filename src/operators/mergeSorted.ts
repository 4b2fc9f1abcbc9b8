import type { Observable, OperatorFunction } from 'rxjs';
import { drive, driveAll, driveWith } from '../core/driver';
import { checkSources } from '../core/checkSources';
import { type Source, type ValueOf } from '../core/source';
import type { SortKey } from './rules/keys';
import { type MergeSortedOptions, planSortedMerge } from './rules/sorted';

export type { MergeSortedOptions };

// Its overloads come first: TypeScript types a callback's parameters by the first overload that it tries.
type Comparing<T, K> = MergeSortedOptions<T, K> & { compare: (a: K, b: K) => number };

/**
 * Merges inputs that are sorted by `key` into one sorted stream. Holds what Observables give before their turn, and
 * one value of each other input.
 *
 * @example
 * mergeSorted([[1, 4], of(2, 3)], (x) => x); // 1, 2, 3, 4
 */
export function mergeSorted<S extends readonly Source<unknown>[], K>(
  inputs: S,
  key: (value: ValueOf<S[number]>) => K,
  options: Comparing<ValueOf<S[number]>, K>,
): Observable<ValueOf<S[number]>>;
export function mergeSorted<S extends readonly Source<unknown>[], K extends SortKey>(
  inputs: S,
  key: (value: ValueOf<S[number]>) => K,
  options?: MergeSortedOptions<ValueOf<S[number]>, K>,
): Observable<ValueOf<S[number]>>;
export function mergeSorted<T, K>(
  inputs: readonly Source<T>[],
  key: (value: T) => K,
  options?: MergeSortedOptions<T, K>,
): Observable<T> {
  const operator = 'mergeSorted';
  return drive(checkSources<T>(operator, 'inputs', inputs), planSortedMerge(operator, key, options));
}

/**
 * `mergeSorted` of the source and `others`. The source is input 0, so it wins ties.
 *
 * @example
 * of(1, 4).pipe(mergeSortedBy((x) => x, [[2, 3]])); // 1, 2, 3, 4
 */
export function mergeSortedBy<T, S extends readonly Source<unknown>[], K>(
  key: (value: T | ValueOf<S[number]>) => K,
  others: S,
  options: Comparing<T | ValueOf<S[number]>, K>,
): OperatorFunction<T, T | ValueOf<S[number]>>;
export function mergeSortedBy<T, S extends readonly Source<unknown>[], K extends SortKey>(
  key: (value: T | ValueOf<S[number]>) => K,
  others: S,
  options?: MergeSortedOptions<T | ValueOf<S[number]>, K>,
): OperatorFunction<T, T | ValueOf<S[number]>>;
export function mergeSortedBy<T, K>(
  key: (value: T) => K,
  others: readonly Source<T>[],
  options?: MergeSortedOptions<T, K>,
): OperatorFunction<T, T> {
  const operator = 'mergeSortedBy';
  const plan = planSortedMerge(operator, key, options);
  return driveWith(checkSources(operator, 'others', others), plan);
}

/**
 * `mergeSorted` of the inputs that the source emits. It starts when the source has completed.
 *
 * @example
 * of([1, 4], [2, 3]).pipe(mergeSortedAll((x) => x)); // 1, 2, 3, 4
 */
export function mergeSortedAll<S extends Source<unknown>, K>(
  key: (value: ValueOf<S>) => K,
  options: Comparing<ValueOf<S>, K>,
): OperatorFunction<S, ValueOf<S>>;
export function mergeSortedAll<S extends Source<unknown>, K extends SortKey>(
  key: (value: ValueOf<S>) => K,
  options?: MergeSortedOptions<ValueOf<S>, K>,
): OperatorFunction<S, ValueOf<S>>;
export function mergeSortedAll<T, K>(
  key: (value: T) => K,
  options?: MergeSortedOptions<T, K>,
): OperatorFunction<Source<T>, T> {
  return driveAll(planSortedMerge('mergeSortedAll', key, options));
}
