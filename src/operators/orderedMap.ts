import type { OperatorFunction } from 'rxjs';
import { aFunction, check } from '../core/arguments/check';
import { checkOptions } from '../core/arguments/options';
import type { Input, ValueOf } from '../core/inputs/kinds';
import { NOTHING } from '../core/readers/reader';
import { Queue } from '../core/structures/queue';
import {
  type Backlog,
  type BacklogContext,
  operateWithWorkers,
  workChecks,
  type WorkOptions,
} from '../core/workers/operateWithWorkers';

export type OrderedMapOptions = WorkOptions;

function valueBacklog<T>({ limit, dispatch }: BacklogContext): Backlog<T, T> {
  const values = new Queue<T>();
  return {
    add(value: T): void {
      limit.held++;
      values.push(value);
      dispatch();
    },
    take(): T | typeof NOTHING {
      if (values.size === 0) return NOTHING;
      limit.held--;
      return values.shift();
    },
    // None is asked for before a worker is free, so the source can still choose which comes next.
    isEnoughFor: (freeWorkers) => values.size >= freeWorkers,
  };
}

/**
 * Hands values to `project` as workers come free, and emits the results in order. Holds the values that wait: with a
 * valve, none.
 *
 * @example
 * pull(urls, { valve }).pipe(orderedMap((url) => fetch(url), { concurrency: 4, valve }));
 */
export function orderedMap<T, S extends Input<unknown>>(
  project: (value: T, index: number) => S,
  options?: OrderedMapOptions,
): OperatorFunction<T, ValueOf<S>> {
  const operator = 'orderedMap';
  check(operator, 'project', project, aFunction);
  return operateWithWorkers(operator, project, checkOptions(operator, options, workChecks), valueBacklog<T>);
}
