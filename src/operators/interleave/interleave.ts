import type { Observable } from 'rxjs';
import { combine } from '../../core/combine/combine';
import { checkInputs } from '../../core/inputs/checkInputs';
import type { Input, Inputs, ValueOf } from '../../core/inputs/kinds';
import { configureInterleave, type InterleaveOptions } from './roundRobin';

/**
 * Emits a value from each input in turn. Buffers what an Observable emits before its turn.
 *
 * It waits for the input whose turn it is, so one silent input stops the rest. On live feeds, set `maxIdle`.
 *
 * @param inputs Observables, promises, iterables or streams. Those that have completed are skipped.
 * @param options `maxIdle` or `maxWait` limits the wait for a silent input. `segmentSize` sets the values per turn,
 *   and `stopOnShortest` ends it with the first input that ends.
 * @example
 * interleave([of(1, 2, 3), ['a', 'b']]); // 1, 'a', 2, 'b', 3
 */
export function interleave<S extends readonly Input<unknown>[]>(
  inputs: Inputs<S>,
  options?: InterleaveOptions,
): Observable<ValueOf<S[number]>>;
export function interleave<T>(inputs: readonly Input<T>[], options?: InterleaveOptions): Observable<T>;
export function interleave<T>(inputs: readonly Input<T>[], options?: InterleaveOptions): Observable<T> {
  const operator = 'interleave';
  return combine(checkInputs<T>(operator, 'inputs', inputs), configureInterleave<T>(operator, options));
}
