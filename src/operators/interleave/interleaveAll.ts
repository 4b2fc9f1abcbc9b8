import type { OperatorFunction } from 'rxjs';
import { combineAll } from '../../core/combine/combine';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { configureInterleave, type InterleaveOptions } from './roundRobin';

/**
 * Emits a value in turn from each input that the source emits, so that a busy one cannot crowd out the rest. The
 * second round starts when the source has completed, or a time limit has passed. Buffers what an Observable emits
 * before its turn.
 *
 * After `groupBy` it needs `maxIdle`, or it waits for ever for a further group. For a fair queue, wrap each group in
 * `pull`, and run the jobs with `orderedMap`: otherwise no value waits here to take turns.
 *
 * @param options `maxIdle` or `maxWait` limits the wait for a silent input. `segmentSize` sets the values per turn,
 *   and `stopOnShortest` ends it with the first input that ends.
 * @example
 * of([1, 2], [3, 4]).pipe(interleaveAll()); // 1, 3, 2, 4
 */
export function interleaveAll<S extends Input<unknown>>(
  options?: InterleaveOptions,
): OperatorFunction<S, ValueOf<S>>;
export function interleaveAll<T>(options?: InterleaveOptions): OperatorFunction<Input<T>, T>;
export function interleaveAll<T>(options?: InterleaveOptions): OperatorFunction<Input<T>, T> {
  return combineAll(configureInterleave<T>('interleaveAll', options));
}
