import type { OperatorFunction } from 'rxjs';
import { combineAll } from '../../core/combine/combine';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { type CartesianProductOptions, configureProduct } from './product';

/**
 * Emits every combination of one value from each input that the source emits. It starts when the source has
 * completed.
 *
 * The rows multiply, and every input but the first is kept whole.
 *
 * @param options `maxBuffer` limits what it buffers.
 * @example
 * of([1, 2], [3]).pipe(cartesianProductAll()); // [1, 3], [2, 3]
 */
export function cartesianProductAll<S extends Input<unknown>>(
  options?: CartesianProductOptions,
): OperatorFunction<S, ValueOf<S>[]>;
export function cartesianProductAll<T>(options?: CartesianProductOptions): OperatorFunction<Input<T>, T[]>;
export function cartesianProductAll<T>(options?: CartesianProductOptions): OperatorFunction<Input<T>, T[]> {
  return combineAll(configureProduct('cartesianProductAll', options));
}
