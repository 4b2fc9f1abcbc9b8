import type { OperatorFunction } from 'rxjs';
import {
  aBoolean,
  aCount,
  aFunction,
  anAmount,
  aSyncFunction,
  check,
  type Expectation,
  isFunction,
  isNumber,
  isString,
  mustBe,
} from '../../core/arguments/check';
import { checkOptions, type Checks } from '../../core/arguments/options';
import { operate } from '../../core/subscription/operate';
import { aScheduler, aTimeLimit } from '../../core/time/options';
import type { Reducing } from './contents';
import { type BatchByTimeOptions, byEventTime, type EventTimeOptions } from './eventTime';
import { operator } from './grouping';

/** The values of one key whose times are from `start` up to, but not including, `end`. */
export interface TimeBatch<T, K = undefined> {
  key: K;
  start: number;
  end: number;
  /** In time order. */
  values: T[];
}

/** The same, with what `reduce` has made of the values. */
export interface TimeTotal<A, K = undefined> {
  key: K;
  start: number;
  end: number;
  total: A;
}

const aLength: Expectation = {
  text: 'a finite number > 0',
  hasType: isNumber,
  inRange: (value: number) => value > 0 && value < Infinity,
};

const checks: Checks<EventTimeOptions<unknown>> = {
  duration: aLength,
  step: aLength,
  offset: { text: 'a finite number', hasType: isNumber, inRange: Number.isFinite },
  gap: aLength,
  period: aSyncFunction,
  key: aSyncFunction,
  lag: anAmount,
  acceptWhileOpen: aBoolean,
  outOfOrder: {
    text: "'error', 'drop' or a function",
    hasType: (value) => isFunction(value) || isString(value),
    inRange: (value: string) => isFunction(value) || value === 'error' || value === 'drop',
  },
  maxIdle: aTimeLimit,
  seed: aFunction,
  reduce: aFunction,
  flushOnComplete: aBoolean,
  flushOnError: aBoolean,
  scheduler: aScheduler,
  maxBuffer: aCount,
};

/** Checks the options that depend on one another. */
function checkTogether<T>(options: EventTimeOptions<T>): void {
  const { duration, step, gap, period, seed, reduce } = options;
  if (gap || period) {
    const chosen = gap ? 'gap' : 'period';
    const rivals = ['duration', 'step', 'offset', 'period'] as const;
    const other = rivals.find((name) => name !== chosen && options[name] !== undefined);
    if (other) throw new TypeError(mustBe(operator, other, `left out when ${chosen} is set`, options[other]));
  } else if (!duration) {
    throw new TypeError(mustBe(operator, 'duration', 'set, unless gap or period is', duration));
  } else if (step && step > duration) {
    throw new RangeError(
      mustBe(operator, 'step', `at most the duration of ${duration}, or values would be lost`, step),
    );
  }
  if (seed || reduce) {
    check(operator, 'seed, with reduce,', seed, aFunction);
    check(operator, 'reduce, with seed,', reduce, aFunction);
  }
}

/**
 * Makes a total for each key and each period or session, by the values' own timestamps. Emits
 * `{ key, start, end, total }`, and buffers only the totals and the values within `lag`.
 *
 * A total is emitted when a later value or heartbeat arrives. A `takeUntil` before it emits unfinished totals as if
 * they were whole, unless `flushOnComplete` is `false`.
 *
 * @param time Returns a value's time: a finite number or a valid Date. With `maxIdle`, numbers are milliseconds.
 * @param options `seed` and `reduce` make the total. Set `duration`, `gap` or `period`. `lag` allows for disorder.
 * @example
 * of(3, 8, 12).pipe(batchByTime((t) => t, { duration: 10, seed: () => 0, reduce: (n) => n + 1 }), map((b) => b.total)); // 2, 1
 */
export function batchByTime<T, A, K = undefined>(
  time: (value: T) => number | Date,
  options: BatchByTimeOptions<T, K> & Reducing<T, A>,
): OperatorFunction<T, TimeTotal<A, K>>;
/**
 * Batches values by their own timestamps, for each key: in periods of `duration`, or in sessions that end at a `gap`.
 * Emits `{ key, start, end, values }`, and buffers the open batches.
 *
 * A batch ends when a later value or heartbeat arrives. A value
 * that is more than `lag` behind the newest is an error, unless `acceptWhileOpen` or `outOfOrder` says otherwise. A
 * `takeUntil` before it emits unfinished batches as if they were whole, unless `flushOnComplete` is `false`.
 *
 * @param time Returns a value's time: a finite number or a valid Date. With `maxIdle`, numbers are milliseconds.
 * @param options Set `duration`, `gap` or `period`. `key` gives each key its own batches, and `lag` allows for disorder.
 * @example
 * of(3, 12, 8).pipe(batchByTime((t) => t, { duration: 10, lag: 5 }), map((b) => b.values)); // [3, 8], [12]
 */
export function batchByTime<T, K = undefined>(
  time: (value: T) => number | Date,
  options: BatchByTimeOptions<T, K> & { seed?: undefined; reduce?: undefined },
): OperatorFunction<T, TimeBatch<T, K>>;
export function batchByTime<T>(
  time: (value: T) => unknown,
  options: EventTimeOptions<T>,
): OperatorFunction<T, unknown> {
  check(operator, 'time', time, aSyncFunction);
  const checked = checkOptions(operator, options, checks);
  checkTogether(checked);
  return operate(operator, checked, (output, run, timing) => byEventTime(output, run, timing, time, checked));
}
