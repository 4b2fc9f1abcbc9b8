import type { MonoTypeOperatorFunction } from 'rxjs';
import type { Comparing, SortKey } from './keyOrder';
import { type RankingOptions, takeBest } from './ranking';

export type TakeLargestOptions<K = unknown> = RankingOptions<K>;

/**
 * On completion, emits the `count` values with the largest keys, the largest first. Among equal keys the earlier
 * wins. Buffers `count` values.
 *
 * Nothing is emitted until the source has completed.
 *
 * @param count How many values to keep.
 * @param key Returns what a value is ranked by. By default the value itself.
 * @param options `compare` orders the keys, as for `Array.sort`.
 * @example
 * of(1, 2, 8, 3, 6).pipe(takeLargest(3)); // 8, 6, 3
 */
export function takeLargest<T, K = T>(
  count: number,
  key: ((value: T) => K) | undefined,
  options: Comparing<TakeLargestOptions<K>, K>,
): MonoTypeOperatorFunction<T>;
export function takeLargest<T, K extends SortKey = SortKey>(
  count: number,
  key: (value: T) => K,
  options?: TakeLargestOptions<K>,
): MonoTypeOperatorFunction<T>;
export function takeLargest<T>(
  count: number,
  options: Comparing<TakeLargestOptions<T>, T>,
): MonoTypeOperatorFunction<T>;
export function takeLargest<T extends SortKey>(
  count: number,
  key?: undefined,
  options?: TakeLargestOptions<T>,
): MonoTypeOperatorFunction<T>;
export function takeLargest<T, K>(
  count: number,
  first?: ((value: T) => K) | TakeLargestOptions<K>,
  second?: TakeLargestOptions<K>,
): MonoTypeOperatorFunction<T> {
  return takeBest('takeLargest', count, first, second);
}
