import { noop, type OperatorFunction } from 'rxjs';
import { aSyncFunction } from '../../core/arguments/check';
import type { Checks } from '../../core/arguments/options';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { operateWithWorkers } from './dispatcher';
import { LatestBacklog } from './keyedBacklog';
import { checkWorkerArguments, workerChecks, type WorkerOptions } from './options';
import { AsReady } from './resultOrders';

export interface LatestMapOptions<T = unknown> extends WorkerOptions<T> {
  /** Each key, equal as in a `Map`, has its own running call and its own newest value. */
  key?: ((value: T) => unknown) | undefined;
  /** How many calls may be under way at once, over all keys. Default `Infinity`. */
  concurrency?: number | undefined;
}

const checks: Checks<LatestMapOptions> = { key: aSyncFunction, ...workerChecks };

/**
 * Runs one call at a time, never cancels it, and then goes on with the newest value, as an autosave does. Buffers
 * that one value, for each key.
 *
 * A value that a newer one replaces is never run, so each value must stand for all those before it.
 *
 * @param project Starts the job for a value, and returns its result: an Observable, promise, iterable or stream.
 * @param options `key` gives each key its own job and newest value. `rate` limits how often a job starts.
 * @example
 * edits$.pipe(latestMap((draft) => http.put('/draft', draft)));
 */
export function latestMap<T, S extends Input<unknown>>(
  project: (value: T, index: number) => S,
  options?: LatestMapOptions<T>,
): OperatorFunction<T, ValueOf<S>>;
export function latestMap<T, R>(
  project: (value: T, index: number) => Input<R>,
  options?: LatestMapOptions<T>,
): OperatorFunction<T, R>;
export function latestMap<T, R>(
  project: (value: T, index: number) => Input<R>,
  options?: LatestMapOptions<T>,
): OperatorFunction<T, R> {
  const operator = 'latestMap';
  const checked = checkWorkerArguments(operator, project, options, checks);
  const { key = noop } = checked;
  return operateWithWorkers<T, T, R>({
    operator,
    project,
    options: { concurrency: Infinity, ...checked },
    createBacklog: (context) => new LatestBacklog(context, key),
    Order: AsReady,
    isConsumer: false,
  });
}
