import type { Observable } from 'rxjs';
import type { NoInference } from '../../core/arguments/types';
import { combine } from '../../core/combine/combine';
import { checkInputs } from '../../core/inputs/checkInputs';
import type { Input } from '../../core/inputs/kinds';
import { configureZip, type Filling, type Row, type ZipLongestOptions } from './zip';

/**
 * Emits rows of one value from each input until the longest ends, with `fill` in the gaps. Buffers what an
 * Observable emits before its row.
 *
 * It waits for a silent input for as long as that has not completed.
 *
 * @param inputs Observables, promises, iterables or streams.
 * @param options `fill` stands in for an input that has ended, by default `undefined`.
 * @example
 * zipLongest([[1, 2], ['a']], { fill: null }); // [1, 'a'], [2, null]
 */
export function zipLongest<S extends readonly Input<unknown>[], F = undefined>(
  inputs: readonly [...S],
  options: Filling<F>,
): Observable<Row<S, NoInference<F>>>;
export function zipLongest<S extends readonly Input<unknown>[], F = undefined>(
  inputs: readonly [...S],
  options?: ZipLongestOptions<F>,
): Observable<Row<S, NoInference<F> | undefined>>;
export function zipLongest<T, F = undefined>(
  inputs: readonly Input<T>[],
  options: Filling<F>,
): Observable<(T | NoInference<F>)[]>;
export function zipLongest<T, F = undefined>(
  inputs: readonly Input<T>[],
  options?: ZipLongestOptions<F>,
): Observable<(T | NoInference<F> | undefined)[]>;
export function zipLongest(
  inputs: readonly unknown[],
  options?: ZipLongestOptions<unknown>,
): Observable<unknown> {
  const operator = 'zipLongest';
  return combine(checkInputs(operator, 'inputs', inputs), configureZip(operator, options));
}
