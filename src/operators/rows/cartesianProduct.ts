import type { Observable } from 'rxjs';
import { combine } from '../../core/combine/combine';
import { checkInputs } from '../../core/inputs/checkInputs';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { type CartesianProductOptions, configureProduct } from './product';

/**
 * Emits every combination of one value from each input, the last input varying fastest. Keeps the values of every
 * input but the first.
 *
 * The rows multiply, and every input but the first is kept whole.
 *
 * @param inputs Observables, promises, iterables or streams. If one is empty, so is the product.
 * @param options `maxBuffer` limits what it buffers.
 * @example
 * cartesianProduct([[1, 2], ['a', 'b']]); // [1, 'a'], [1, 'b'], [2, 'a'], [2, 'b']
 */
export function cartesianProduct<S extends readonly Input<unknown>[]>(
  inputs: readonly [...S],
  options?: CartesianProductOptions,
): Observable<{ -readonly [I in keyof S]: ValueOf<S[I]> }>;
export function cartesianProduct<A, B>(
  inputs: readonly [Input<A>, Input<B>],
  options?: CartesianProductOptions,
): Observable<[A, B]>;
export function cartesianProduct<T>(
  inputs: readonly Input<T>[],
  options?: CartesianProductOptions,
): Observable<T[]>;
export function cartesianProduct(
  inputs: readonly unknown[],
  options?: CartesianProductOptions,
): Observable<unknown> {
  const operator = 'cartesianProduct';
  return combine(checkInputs(operator, 'inputs', inputs), configureProduct(operator, options));
}
