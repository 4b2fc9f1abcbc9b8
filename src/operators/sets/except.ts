import type { MonoTypeOperatorFunction } from 'rxjs';
import type { NoInference } from '../../core/arguments/types';
import type { BufferOptions } from '../../core/errors/bufferLimit';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { filterByMembership, type NotOfLists } from './membership';

export type ExceptOptions = BufferOptions;

/**
 * Emits the source's distinct values that `other` lacks, in the source's order, once `other` has completed. Keeps
 * the distinct keys of both, and buffers the source until then.
 *
 * Nothing is emitted until `other` has completed.
 *
 * @param other An Observable, promise, iterable or stream.
 * @param key Returns what tells values apart, equal as in a `Map`. By default the value itself.
 * @param options `maxBuffer` limits what it buffers.
 * @example
 * of(3, 1, 3, 2).pipe(except([2, 3])); // 1
 */
export function except<T, S extends Input<unknown> = Input<T>>(
  other: S,
  key: ((value: T | ValueOf<S>) => unknown) | undefined,
  options?: ExceptOptions,
): MonoTypeOperatorFunction<T>;
export function except<T, S = Input<unknown>>(
  other: S & NotOfLists<S, T>,
  options?: ExceptOptions,
): MonoTypeOperatorFunction<T>;
// For a generic caller, where the type above cannot be worked out.
export function except<T>(other: Input<NoInference<T>>, options?: ExceptOptions): MonoTypeOperatorFunction<T>;
export function except<T>(
  other: Input<unknown>,
  first?: ((value: T) => unknown) | ExceptOptions,
  second?: ExceptOptions,
): MonoTypeOperatorFunction<T> {
  return filterByMembership('except', other, first, second);
}
