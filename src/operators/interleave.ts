import type { Observable, OperatorFunction } from 'rxjs';
import { checkInputs } from '../core/inputs/checkInputs';
import type { Input, ValueOf } from '../core/inputs/kinds';
import { combine, combineAll, combineWith } from '../core/several/combine';
import { defineInterleave, type InterleaveOptions } from './rules/turns';

export type { InterleaveOptions };

/**
 * Emits a value from each input in turn. Buffers what an Observable emits before its turn.
 *
 * @example
 * interleave([of(1, 2, 3), ['a', 'b']]); // 1, 'a', 2, 'b', 3
 */
export function interleave<S extends readonly Input<unknown>[]>(
  inputs: S,
  options?: InterleaveOptions,
): Observable<ValueOf<S[number]>>;
export function interleave<T>(inputs: readonly Input<T>[], options?: InterleaveOptions): Observable<T>;
export function interleave<T>(inputs: readonly Input<T>[], options?: InterleaveOptions): Observable<T> {
  const operator = 'interleave';
  return combine(checkInputs<T>(operator, 'inputs', inputs), defineInterleave<T>(operator, options));
}

/**
 * `interleave` of the source and `others`, the source first.
 *
 * @example
 * of(1, 2).pipe(interleaveWith([['a', 'b']])); // 1, 'a', 2, 'b'
 */
export function interleaveWith<T, S extends readonly Input<unknown>[]>(
  others: S,
  options?: InterleaveOptions,
): OperatorFunction<T, T | ValueOf<S[number]>>;
export function interleaveWith<T, U = T>(
  others: readonly Input<U>[],
  options?: InterleaveOptions,
): OperatorFunction<T, T | U>;
export function interleaveWith<T>(
  others: readonly Input<T>[],
  options?: InterleaveOptions,
): OperatorFunction<T, T> {
  const operator = 'interleaveWith';
  return combineWith<T, T>(checkInputs(operator, 'others', others), defineInterleave(operator, options));
}

/**
 * `interleave` of the inputs that the source emits. The first round runs as they arrive, and the second starts when
 * the source has completed.
 *
 * @example
 * of([1, 2], [3, 4]).pipe(interleaveAll()); // 1, 3, 2, 4
 */
export function interleaveAll<S extends Input<unknown>>(
  options?: InterleaveOptions,
): OperatorFunction<S, ValueOf<S>>;
export function interleaveAll<T>(options?: InterleaveOptions): OperatorFunction<Input<T>, T>;
export function interleaveAll<T>(options?: InterleaveOptions): OperatorFunction<Input<T>, T> {
  return combineAll(defineInterleave<T>('interleaveAll', options));
}
