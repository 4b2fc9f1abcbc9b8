import type { OperatorFunction } from 'rxjs';
import { aFunction, check, mustBe } from '../core/arguments/check';
import { checkOptions } from '../core/arguments/options';
import { isLimit } from '../core/flow/wait';
import type { Input, ValueOf } from '../core/inputs/kinds';
import { NOTHING } from '../core/readers/reader';
import { batchChecks, type BatchOptions, checkBatching, createBatcher } from '../core/single/batcher';
import { Queue } from '../core/structures/queue';
import {
  type Backlog,
  type BacklogContext,
  operateWithWorkers,
  workChecks,
  type WorkOptions,
} from '../core/workers/operateWithWorkers';

export interface BatchMapOptions<T = unknown> extends BatchOptions<T>, WorkOptions {}

function batchBacklog<T>(
  operator: string,
  size: number,
  options: BatchOptions<T>,
  { limit, lifetime, run, dispatch }: BacklogContext,
): Backlog<T, T[]> {
  const fullBatches = new Queue<T[]>();
  /** The open batch may start as it is. */
  let isDue = false;

  const batcher = createBatcher(operator, size, options, {
    lifetime,
    run,
    full(batch: T[]): void {
      fullBatches.push(batch);
      isDue = false;
    },
    due(): void {
      isDue = true;
      dispatch();
    },
  });

  const takeIfDue = (): T[] | undefined => {
    if (!isDue) return undefined;
    isDue = false;
    return batcher.take();
  };

  return {
    add(value: T): void {
      limit.held++;
      batcher.add(value);
      if (fullBatches.size > 0) dispatch();
    },
    take(): T[] | typeof NOTHING {
      const batch = fullBatches.size > 0 ? fullBatches.shift() : takeIfDue();
      if (!batch) return NOTHING;
      limit.held -= batch.length;
      return batch;
    },
    isEnoughFor: (freeWorkers) => fullBatches.size > freeWorkers,
    flush(): void {
      isDue = true;
    },
  };
}

/**
 * Hands batches to `project` as workers come free, and emits the results in order. A batch that is due keeps filling
 * while all are busy. Holds the batches that wait: with a valve, one.
 *
 * @example
 * pull(rows, { valve }).pipe(batchMap(500, (batch) => insert(batch), { maxWait: 100, valve }));
 */
export function batchMap<T, S extends Input<unknown>>(
  size: number,
  project: (batch: T[], index: number) => S,
  options?: BatchMapOptions<T>,
): OperatorFunction<T, ValueOf<S>> {
  const operator = 'batchMap';
  check(operator, 'project', project, aFunction);
  const checked = checkOptions(operator, options, { ...batchChecks, ...workChecks });
  checkBatching(operator, size, checked);
  // Only a full batch closes the valve.
  if (checked.valve && !isLimit(size) && !isLimit(checked.maxWeight)) {
    throw new RangeError(mustBe(operator, 'size', 'finite with a valve, unless maxWeight is set', size));
  }
  return operateWithWorkers(operator, project, checked, (context) =>
    batchBacklog(operator, size, checked, context),
  );
}
