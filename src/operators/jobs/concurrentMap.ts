import type { OperatorFunction } from 'rxjs';
import { aSize, aSyncFunction, mustBe } from '../../core/arguments/check';
import type { Checks } from '../../core/arguments/options';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { isLimit } from '../../core/time/options';
import { consumerChecks, type ConsumerOptions } from '../../core/valve/prefetch';
import { USE_A_VALVE } from '../../core/valve/valve';
import { ValueBacklog } from './backlog';
import { operateWithWorkers } from './dispatcher';
import { KeyedBacklog } from './keyedBacklog';
import { checkWorkerArguments, workerChecks, type WorkerOptions } from './options';
import { AsReady } from './resultOrders';

export interface ConcurrentMapOptions<T = unknown> extends WorkerOptions<T>, ConsumerOptions {
  /** How many calls of `project` may be under way at once. Default `Infinity`, which with a valve needs a `rate`. */
  concurrency?: number | undefined;
  /** Values with the same key, equal as in a `Map`, run one after another and in order. Other keys pass them. */
  key?: ((value: T) => unknown) | undefined;
  /** The valve closes when this many values wait behind their keys. Default 1,000. */
  readAhead?: number | undefined;
}

const checks: Checks<ConcurrentMapOptions> = {
  key: aSyncFunction,
  ...consumerChecks,
  readAhead: aSize,
  ...workerChecks,
};

/**
 * `mergeMap` with a valve, a rate limit and, if you ask, one call at a time for each key. Buffers the values that
 * wait for a worker: with a valve, about `readAhead` and `prefetch` at most.
 *
 * The results come as they are ready. For the order of the source, use `orderedMap`.
 *
 * @param project Starts the job for a value, and returns its result: an Observable, promise, iterable or stream.
 * @param options `concurrency` is the most jobs at once. `key` keeps the values of one key in order, `rate` limits
 *   how often a job starts, and `valve` pauses the source.
 * @example
 * events$.pipe(concurrentMap(apply, { key: (event) => event.account, concurrency: 8 }));
 */
export function concurrentMap<T, S extends Input<unknown>>(
  project: (value: T, index: number) => S,
  options?: ConcurrentMapOptions<T>,
): OperatorFunction<T, ValueOf<S>>;
export function concurrentMap<T, R>(
  project: (value: T, index: number) => Input<R>,
  options?: ConcurrentMapOptions<T>,
): OperatorFunction<T, R>;
export function concurrentMap<T, R>(
  project: (value: T, index: number) => Input<R>,
  options?: ConcurrentMapOptions<T>,
): OperatorFunction<T, R> {
  const operator = 'concurrentMap';
  const checked = checkWorkerArguments(operator, project, options, checks);
  const { concurrency = Infinity, key, readAhead = 1000 } = checked;
  // The valve would never close.
  if (checked.valve && !checked.rate && !isLimit(concurrency)) {
    throw new RangeError(
      mustBe(operator, 'concurrency', 'finite with a valve, unless rate is set', concurrency),
    );
  }
  return operateWithWorkers<T, T, R>({
    operator,
    project,
    options: { ...checked, concurrency },
    createBacklog: (context) => (key ? new KeyedBacklog(context, key, readAhead) : new ValueBacklog(context)),
    Order: AsReady,
    advice: USE_A_VALVE,
  });
}
