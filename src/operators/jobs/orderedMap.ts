import type { OperatorFunction } from 'rxjs';
import { aSyncFunction } from '../../core/arguments/check';
import type { Checks } from '../../core/arguments/options';
import type { NoInference } from '../../core/arguments/types';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { consumerChecks, type ConsumerOptions } from '../../core/flow/consumer';
import { ValueBacklog } from './backlog';
import { operateWithWorkers } from './dispatcher';
import { checkWorkerArguments, type ConcurrencyOptions, workerChecks, type WorkerOptions } from './options';
import { InOrder } from './resultOrders';

// With `unknown` as the default, such options would make the values `unknown` when they are given to `concurrentMap`.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export interface OrderedMapOptions<T = any> extends ConcurrencyOptions, WorkerOptions<T>, ConsumerOptions {
  /** Values with the same key, equal as in a `Map`, run one after another. One that waits takes up a worker. */
  key?: ((value: T) => unknown) | undefined;
}

const checks: Checks<OrderedMapOptions> = { key: aSyncFunction, ...consumerChecks, ...workerChecks };

/**
 * `concatMap` that can run several calls at once and still emits their results in order. Pauses its source
 * while every worker is busy and `prefetch` values wait.
 *
 * A source that cannot pause, such as a Subject or `from`, is buffered up to `maxBuffer`.
 *
 * @param project Starts the job for a value, and returns its result: an Observable, promise, iterable or stream.
 * @param options `concurrency` is the most jobs at once, by default 1. `rate` limits how often a job starts.
 * @example
 * pull(urls).pipe(orderedMap((url) => fetch(url), { concurrency: 4 }));
 */
export function orderedMap<T, S extends Input<unknown>>(
  project: (value: T, index: number) => S,
  options?: OrderedMapOptions<NoInference<T>>,
): OperatorFunction<T, ValueOf<S>>;
export function orderedMap<T, R>(
  project: (value: T, index: number) => Input<R>,
  options?: OrderedMapOptions<NoInference<T>>,
): OperatorFunction<T, R>;
export function orderedMap<T, R>(
  project: (value: T, index: number) => Input<R>,
  options?: OrderedMapOptions<T>,
): OperatorFunction<T, R> {
  const operator = 'orderedMap';
  const checked = checkWorkerArguments(operator, project, options, checks);
  return operateWithWorkers<T, T, R>({
    operator,
    project,
    options: { concurrency: 1, ...checked },
    createBacklog: (context) => new ValueBacklog(context),
    keyOfWorker: checked.key,
    Order: InOrder,
    isConsumer: true,
  });
}
