import type { OperatorFunction } from 'rxjs';
import type { NoInference } from '../../core/arguments/types';
import { combineAll } from '../../core/combine/combine';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { configureZip, type Filling, type ZipLongestOptions } from './zip';

/**
 * Emits rows of one value from each input that the source emits, until the longest ends, with `fill` in the gaps. It
 * starts when the source has completed.
 *
 * It waits for a silent input for as long as that has not completed.
 *
 * @param options `fill` stands in for an input that has ended, by default `undefined`.
 * @example
 * of([1, 2], [3]).pipe(zipLongestAll({ fill: 0 })); // [1, 3], [2, 0]
 */
export function zipLongestAll<S extends Input<unknown>, F = undefined>(
  options: Filling<F>,
): OperatorFunction<S, (ValueOf<S> | NoInference<F>)[]>;
export function zipLongestAll<S extends Input<unknown>, F = undefined>(
  options?: ZipLongestOptions<F>,
): OperatorFunction<S, (ValueOf<S> | NoInference<F> | undefined)[]>;
export function zipLongestAll<T, F = undefined>(
  options: Filling<F>,
): OperatorFunction<Input<T>, (T | NoInference<F>)[]>;
export function zipLongestAll<T, F = undefined>(
  options?: ZipLongestOptions<F>,
): OperatorFunction<Input<T>, (T | NoInference<F> | undefined)[]>;
export function zipLongestAll(options?: ZipLongestOptions<unknown>): OperatorFunction<never, unknown> {
  return combineAll(configureZip('zipLongestAll', options));
}
