import type { MonoTypeOperatorFunction } from 'rxjs';
import type { BufferOptions } from '../core/flow/limit';
import type { Input, ValueOf } from '../core/inputs/kinds';
import { filterByMembership } from './rules/membership';

export type ExceptOptions = BufferOptions;

/**
 * Emits the source's distinct values that `other` lacks, in the source's order, once `other` has completed. Keeps the
 * distinct keys of both, and buffers the source until then.
 *
 * @example
 * of(3, 1, 3, 2).pipe(except([2, 3])); // 1
 */
export function except<T, S extends Input<unknown> = Input<T>>(
  other: S,
  key?: (value: T | ValueOf<S>) => unknown,
  options?: ExceptOptions,
): MonoTypeOperatorFunction<T>;
export function except<T>(other: Input<unknown>, options: ExceptOptions): MonoTypeOperatorFunction<T>;
export function except<T>(
  other: Input<unknown>,
  first?: ((value: T) => unknown) | ExceptOptions,
  second?: ExceptOptions,
): MonoTypeOperatorFunction<T> {
  return filterByMembership('except', other, first, second);
}
