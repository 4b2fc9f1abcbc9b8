import {
  aBoolean,
  aCount,
  aFunction,
  anObject,
  aSize,
  check,
  refusingPromises,
} from '../../core/arguments/check';
import { checkOptions, type Checks } from '../../core/arguments/options';
import type { BufferOptions } from '../../core/errors/bufferLimit';
import { aScheduler, type SchedulerOptions } from '../../core/time/options';
import { checkRate, type Rate } from './rate';

/** The options of all four operators that call `project`. */
export interface WorkerOptions<V = never> extends SchedulerOptions, BufferOptions {
  /** At most `count` calls of `project` start in any `per` milliseconds. The other values wait. */
  rate?: Rate<V> | undefined;
  /** When a call fails, the calls under way finish before the error is emitted. Default `false`: they are unsubscribed. */
  finishOnError?: boolean | undefined;
  /** Buffered values are processed before the source's error is emitted. With `false` it comes at once. Default `true`. */
  flushOnError?: boolean | undefined;
}

export interface ConcurrencyOptions {
  /** How many calls of `project` may be under way at once. Default 1. */
  concurrency?: number | undefined;
}

export const workerChecks: Checks<WorkerOptions & ConcurrencyOptions> = {
  concurrency: aSize,
  rate: anObject('{ count: 10, per: 1000 }'),
  scheduler: aScheduler,
  finishOnError: aBoolean,
  flushOnError: aBoolean,
  maxBuffer: aCount,
};

type Key = ((value: never) => unknown) | undefined;

/** Checks `project` and the options, and returns a copy of those. */
export function checkWorkerArguments<O extends WorkerOptions & { key?: Key }>(
  operator: string,
  project: unknown,
  given: O | undefined,
  checks: Checks<O>,
): O {
  check(operator, 'project', project, aFunction);
  const options = checkOptions(operator, given, checks);
  if (options.rate) options.rate = checkRate(operator, options.rate);
  if (options.key) options.key = refusingPromises(operator, options.key);
  return options;
}
