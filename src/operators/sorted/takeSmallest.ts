import type { MonoTypeOperatorFunction } from 'rxjs';
import type { Comparing, SortKey } from './keyOrder';
import { type RankingOptions, takeBest } from './ranking';

export type TakeSmallestOptions<K = unknown> = RankingOptions<K>;

/**
 * On completion, emits the `count` values with the smallest keys, the smallest first. Among equal keys the earlier
 * wins. Buffers `count` values.
 *
 * Nothing is emitted until the source has completed.
 *
 * @param count How many values to keep.
 * @param key Returns what a value is ranked by. By default the value itself.
 * @param options `compare` orders the keys, as for `Array.sort`.
 * @example
 * of(1, 2, 8, 3, 6).pipe(takeSmallest(3)); // 1, 2, 3
 */
export function takeSmallest<T, K = T>(
  count: number,
  key: ((value: T) => K) | undefined,
  options: Comparing<TakeSmallestOptions<K>, K>,
): MonoTypeOperatorFunction<T>;
export function takeSmallest<T, K extends SortKey = SortKey>(
  count: number,
  key: (value: T) => K,
  options?: TakeSmallestOptions<K>,
): MonoTypeOperatorFunction<T>;
export function takeSmallest<T>(
  count: number,
  options: Comparing<TakeSmallestOptions<T>, T>,
): MonoTypeOperatorFunction<T>;
export function takeSmallest<T extends SortKey>(
  count: number,
  key?: undefined,
  options?: TakeSmallestOptions<T>,
): MonoTypeOperatorFunction<T>;
export function takeSmallest<T, K>(
  count: number,
  first?: ((value: T) => K) | TakeSmallestOptions<K>,
  second?: TakeSmallestOptions<K>,
): MonoTypeOperatorFunction<T> {
  return takeBest('takeSmallest', count, first, second);
}
