import { asyncScheduler, type OperatorFunction } from 'rxjs';
import type { Checks } from '../../core/arguments/options';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { Queue } from '../../core/structures/queue';
import { consumerChecks, type ConsumerOptions } from '../../core/flow/consumer';
import { batchChecks, type BatchOptions, checkBatching, createBatcher } from '../batch/batcher';
import { type Backlog, type BacklogContext, Job } from './backlog';
import { operateWithWorkers } from './dispatcher';
import { checkWorkerArguments, type ConcurrencyOptions, workerChecks, type WorkerOptions } from './options';
import { InOrder } from './resultOrders';

export interface BatchMapOptions<T = unknown>
  extends BatchOptions<T>, ConcurrencyOptions, WorkerOptions<T[]>, ConsumerOptions {}

function batchBacklog<T>(
  operator: string,
  size: number,
  options: BatchOptions<T>,
  { buffered, lifetime, pauses, run, dispatch }: BacklogContext,
): Backlog<T, T[]> {
  const fullBatches = new Queue<Job<T[]>>();
  /** The open batch may start as it is. */
  let isDue = false;

  const batcher = createBatcher(operator, size, options, {
    timing: { scheduler: options.scheduler ?? asyncScheduler, lifetime, pauses },
    run,
    full(batch: T[]): void {
      fullBatches.push(new Job(batch));
      isDue = false;
    },
    due(): void {
      isDue = true;
      dispatch();
    },
  });

  /** Closes the open batch if that is the next, so that it cannot grow after it has been weighed. */
  const peek = (): Job<T[]> => {
    if (fullBatches.size === 0) {
      isDue = false;
      fullBatches.push(new Job(batcher.take()));
    }
    return fullBatches.at(0);
  };

  return {
    add(value: T): void {
      const waiting = fullBatches.size;
      buffered.size++;
      batcher.add(value);
      if (fullBatches.size > waiting) dispatch();
    },
    start: batcher.start,
    hasJob: () => fullBatches.size > 0 || (isDue && batcher.count() > 0),
    peek,
    take(): Job<T[]> {
      buffered.size -= peek().value.length;
      return fullBatches.shift();
    },
    hasEnough: (room) => fullBatches.size > room,
    awaited: 'a full batch',
    flush(): void {
      isDue = true;
    },
  };
}

const checks: Checks<BatchMapOptions> = { ...consumerChecks, ...batchChecks, ...workerChecks };

/**
 * Collects values into batches, calls `project` with each, and emits the results in order. While every call is busy,
 * the next batch keeps filling. Pauses its source when one batch more than `prefetch` is full and waits.
 *
 * A source that cannot pause, such as a Subject or `from`, is buffered up to `maxBuffer`.
 *
 * @param size The most values in a batch.
 * @param project Starts the job for a batch, and returns its result: an Observable, promise, iterable or stream.
 * @param options `maxWait` ends a batch early, and `concurrency` runs several jobs at once.
 * @example
 * pull(rows).pipe(batchMap(500, (batch) => insert(batch), { maxWait: 100 }));
 */
export function batchMap<T, S extends Input<unknown>>(
  size: number,
  project: (batch: T[], index: number) => S,
  options?: BatchMapOptions<T>,
): OperatorFunction<T, ValueOf<S>>;
export function batchMap<T, R>(
  size: number,
  project: (batch: T[], index: number) => Input<R>,
  options?: BatchMapOptions<T>,
): OperatorFunction<T, R>;
export function batchMap<T, R>(
  size: number,
  project: (batch: T[], index: number) => Input<R>,
  options?: BatchMapOptions<T>,
): OperatorFunction<T, R> {
  const operator = 'batchMap';
  const checked = checkWorkerArguments(operator, project, options, checks);
  checkBatching(operator, size, checked);
  return operateWithWorkers<T, T[], R>({
    operator,
    project,
    options: { concurrency: 1, ...checked },
    createBacklog: (context) => batchBacklog(operator, size, checked, context),
    Order: InOrder,
    isConsumer: true,
  });
}
