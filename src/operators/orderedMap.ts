import type { OperatorFunction } from 'rxjs';
import type { Input, ValueOf } from '../core/inputs/kinds';
import { aValve, USE_A_VALVE, type ValveOptions } from '../core/valve/valve';
import { valueBacklog } from '../core/workers/backlog';
import { operateWithWorkers } from '../core/workers/dispatcher';
import { checkWork, type ConcurrencyOptions, workChecks, type WorkOptions } from '../core/workers/options';
import { inOrder } from '../core/workers/resultOrders';

export interface OrderedMapOptions extends ConcurrencyOptions, WorkOptions, ValveOptions {}

/**
 * `concatMap` that can run several calls at once and still emits their results in order. Buffers the values that wait
 * for a worker: with a valve, none.
 *
 * @example
 * pull(urls, { valve }).pipe(orderedMap((url) => fetch(url), { concurrency: 4, valve }));
 */
export function orderedMap<T, S extends Input<unknown>>(
  project: (value: T, index: number) => S,
  options?: OrderedMapOptions,
): OperatorFunction<T, ValueOf<S>>;
export function orderedMap<T, R>(
  project: (value: T, index: number) => Input<R>,
  options?: OrderedMapOptions,
): OperatorFunction<T, R>;
export function orderedMap<T, R>(
  project: (value: T, index: number) => Input<R>,
  options?: OrderedMapOptions,
): OperatorFunction<T, R> {
  const operator = 'orderedMap';
  const checked = checkWork(operator, project, options, { valve: aValve, ...workChecks });
  return operateWithWorkers<T, T, R>({
    operator,
    project,
    options: { concurrency: 1, ...checked },
    createBacklog: valueBacklog,
    createOrder: inOrder,
    advice: USE_A_VALVE,
  });
}
