import type { OperatorFunction } from 'rxjs';
import type { NoInference } from '../../core/arguments/types';
import { combineWith } from '../../core/combine/combine';
import { checkInputs } from '../../core/inputs/checkInputs';
import type { Input } from '../../core/inputs/kinds';
import { configureZip, type Filling, type RowWith, type ZipLongestOptions } from './zip';

/**
 * Emits rows of one value from the source and from each of `others`, until the longest ends, with `fill` in the
 * gaps.
 *
 * It waits for a silent input for as long as that has not completed.
 *
 * @param others An array of Observables, promises, iterables or streams.
 * @param options `fill` stands in for an input that has ended, by default `undefined`.
 * @example
 * of(1, 2).pipe(zipLongestWith([['a']])); // [1, 'a'], [2, undefined]
 */
export function zipLongestWith<T, S extends readonly Input<unknown>[], F = undefined>(
  others: readonly [...S],
  options: Filling<F>,
): OperatorFunction<T, RowWith<T, S, NoInference<F>>>;
export function zipLongestWith<T, S extends readonly Input<unknown>[], F = undefined>(
  others: readonly [...S],
  options?: ZipLongestOptions<F>,
): OperatorFunction<T, RowWith<T, S, NoInference<F> | undefined>>;
export function zipLongestWith<T, F = undefined>(
  others: readonly Input<T>[],
  options: Filling<F>,
): OperatorFunction<T, (T | NoInference<F>)[]>;
export function zipLongestWith<T, F = undefined>(
  others: readonly Input<T>[],
  options?: ZipLongestOptions<F>,
): OperatorFunction<T, (T | NoInference<F> | undefined)[]>;
export function zipLongestWith(
  others: readonly unknown[],
  options?: ZipLongestOptions<unknown>,
): OperatorFunction<unknown, unknown> {
  const operator = 'zipLongestWith';
  return combineWith(checkInputs(operator, 'others', others), configureZip(operator, options));
}
