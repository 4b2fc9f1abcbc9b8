import type { OperatorFunction } from 'rxjs';
import { aSize, aSyncFunction } from '../../core/arguments/check';
import type { Checks } from '../../core/arguments/options';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { consumerChecks, type ConsumerOptions } from '../../core/flow/consumer';
import { ValueBacklog } from './backlog';
import { operateWithWorkers } from './dispatcher';
import { KeyedBacklog } from './keyedBacklog';
import { checkWorkerArguments, workerChecks, type WorkerOptions } from './options';
import { AsReady } from './resultOrders';

export interface ConcurrentMapOptions<T = unknown> extends WorkerOptions<T>, ConsumerOptions {
  /** How many calls of `project` may be under way at once. Set this, which may be `Infinity`, or `rate`. */
  concurrency?: number | undefined;
  /** Values with the same key, equal as in a `Map`, run one after another and in order. Other keys pass them. */
  key?: ((value: T) => unknown) | undefined;
  /** The source is paused when this many values wait behind their keys. Default 1,000. */
  readAhead?: number | undefined;
}

const checks: Checks<ConcurrentMapOptions> = {
  key: aSyncFunction,
  ...consumerChecks,
  readAhead: aSize,
  ...workerChecks,
};

/**
 * `mergeMap` with backpressure, a rate limit and, if you ask, one call at a time for each key. Buffers the values that
 * wait for a worker: of a source that can pause, about `readAhead` and `prefetch` at most.
 *
 * The results come as they are ready. For the order of the source, use `orderedMap`.
 *
 * @param project Starts the job for a value, and returns its result: an Observable, promise, iterable or stream.
 * @param options Set `concurrency`, the most jobs at once, or `rate`, which limits how often one starts. `key` keeps
 *   the values of one key in order.
 * @example
 * events$.pipe(concurrentMap(apply, { key: (event) => event.account, concurrency: 8 }));
 */
export function concurrentMap<T, S extends Input<unknown>>(
  project: (value: T, index: number) => S,
  options: ConcurrentMapOptions<T>,
): OperatorFunction<T, ValueOf<S>>;
export function concurrentMap<T, R>(
  project: (value: T, index: number) => Input<R>,
  options: ConcurrentMapOptions<T>,
): OperatorFunction<T, R>;
export function concurrentMap<T, R>(
  project: (value: T, index: number) => Input<R>,
  options: ConcurrentMapOptions<T>,
): OperatorFunction<T, R> {
  const operator = 'concurrentMap';
  const checked = checkWorkerArguments(operator, project, options, checks);
  const { concurrency = Infinity, key, readAhead = 1000 } = checked;
  if (!checked.concurrency && !checked.rate) {
    throw new TypeError(
      `${operator}: set concurrency or rate, or it would start every job at once; for that, set concurrency: Infinity`,
    );
  }
  return operateWithWorkers<T, T, R>({
    operator,
    project,
    options: { ...checked, concurrency },
    createBacklog: (context) => (key ? new KeyedBacklog(context, key, readAhead) : new ValueBacklog(context)),
    Order: AsReady,
    isConsumer: true,
  });
}
