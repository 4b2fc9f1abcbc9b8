import type { MonoTypeOperatorFunction } from 'rxjs';
import type { NoInference } from '../../core/arguments/types';
import type { BufferOptions } from '../../core/errors/bufferLimit';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { filterByMembership, type NotOfLists } from './membership';

export type IntersectOptions = BufferOptions;

/**
 * Emits the source's distinct values that `other` has too, in the source's order. Keeps the keys of `other`, and
 * buffers the source while a value is in doubt.
 *
 * A value that `other` has not given holds up those after it, until `other` gives it or completes.
 *
 * @param other An Observable, promise, iterable or stream.
 * @param key Returns what tells values apart, equal as in a `Map`. By default the value itself.
 * @param options `maxBuffer` limits what it buffers.
 * @example
 * of(3, 1, 3, 2).pipe(intersect([2, 3])); // 3, 2
 */
export function intersect<T, S extends Input<unknown> = Input<T>>(
  other: S,
  key: ((value: T | ValueOf<S>) => unknown) | undefined,
  options?: IntersectOptions,
): MonoTypeOperatorFunction<T>;
export function intersect<T, S = Input<unknown>>(
  other: S & NotOfLists<S, T>,
  options?: IntersectOptions,
): MonoTypeOperatorFunction<T>;
// For a generic caller, where the type above cannot be worked out.
export function intersect<T>(
  other: Input<NoInference<T>>,
  options?: IntersectOptions,
): MonoTypeOperatorFunction<T>;
export function intersect<T>(
  other: Input<unknown>,
  first?: ((value: T) => unknown) | IntersectOptions,
  second?: IntersectOptions,
): MonoTypeOperatorFunction<T> {
  return filterByMembership('intersect', other, first, second);
}
