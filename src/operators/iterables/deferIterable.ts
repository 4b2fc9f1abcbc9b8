import { asyncScheduler } from 'rxjs';
import {
  aCount,
  aFunction,
  anObject,
  aSyncFunction,
  check,
  type Expectation,
  isFunction,
  isNumber,
} from '../../core/arguments/check';
import { checkOptions } from '../../core/arguments/options';
import type { ValueOf, WebStream } from '../../core/inputs/kinds';
import { asyncIterableOf } from '../../core/readers/asyncIterable';
import type { Pullable } from '../../core/readers/open';
import { aScheduler, LONGEST_DELAY, type SchedulerOptions } from '../../core/time/options';
import { type DeferConfig, type OpenContext, readDeferred } from './deferredReader';

export type { OpenContext };

export interface RetryOptions {
  /** How many failures in a row are followed by another try. Default `Infinity`. */
  count?: number | undefined;
  /** The milliseconds before it. A function may throw to give up; `attempt` counts from 1. Default 0. */
  delay?: number | ((error: unknown, attempt: number) => number) | undefined;
}

export interface DeferIterableOptions extends SchedulerOptions {
  /** Opens the input again after a failure. Without this, a failure is final. */
  retry?: RetryOptions | undefined;
}

type Open<T, S> = (context: OpenContext<T>) => S | PromiseLike<S>;

/**
 * If `open` takes its context, TypeScript fixes `T` before it has seen the result. If `T` is then `unknown`, the type
 * of the result's values is used.
 */
type Opened<T, V> = unknown extends T ? V : T;

const operator = 'deferIterable';

const aDelay: Expectation = {
  text: 'a number of milliseconds from 0 to 2147483647',
  hasType: isNumber,
  inRange: (value: number) => value >= 0 && value <= LONGEST_DELAY,
};

function checkRetry(retry: RetryOptions): (error: unknown, failures: number) => number {
  const { count = Infinity, delay = 0 } = checkOptions(operator, retry, {
    count: aCount,
    delay: isFunction(retry.delay) ? aSyncFunction : { ...aDelay, text: `a function, or ${aDelay.text}` },
  });
  return (error, failures) => {
    if (failures > count) throw error;
    if (isNumber(delay)) return delay;
    const result = delay(error, failures);
    check(operator, 'the result of delay', result, aDelay);
    return result;
  };
}

/**
 * `defer` and `retry` for async iterables and streams: each iteration calls `open` for a new one, with a signal that
 * can end a blocked read. Keeps the last value.
 *
 * A retry calls `open` again, so values are repeated unless it goes on after `last`.
 *
 * @param open Returns an iterable, async iterable or stream, or a promise of one. It gets a `signal` and the `last`
 *   value.
 * @param options `retry` opens the input again after a failure.
 * @example
 * deferIterable<Row>(({ signal, last }) => rowsAfter(last?.id, signal), { retry: { delay: 1000 } });
 */
export function deferIterable<T, V extends T>(
  open: Open<T, Iterable<V> | AsyncIterable<V>>,
  options?: DeferIterableOptions,
): AsyncIterable<Opened<T, V>>;
export function deferIterable<T>(
  open: Open<T, Iterable<T> | AsyncIterable<T>>,
  options?: DeferIterableOptions,
): AsyncIterable<T>;
export function deferIterable<S extends WebStream<unknown>>(
  // A web stream's values cannot be inferred in the same way, since its `getReader` is overloaded.
  open: Open<unknown, S>,
  options?: DeferIterableOptions,
): AsyncIterable<ValueOf<S>>;
export function deferIterable<T>(
  open: Open<T, Pullable<T>>,
  options?: DeferIterableOptions,
): AsyncIterable<T>;
export function deferIterable<T>(open: Open<T, unknown>, options?: DeferIterableOptions): AsyncIterable<T> {
  check(operator, 'open', open, aFunction);
  const { retry, scheduler = asyncScheduler } = checkOptions(operator, options, {
    retry: anObject('{ count: 3, delay: 1000 }'),
    scheduler: aScheduler,
  });
  const config: DeferConfig<T> = { operator, scheduler, open, delayAfter: retry && checkRetry(retry) };
  return asyncIterableOf((observer) => readDeferred(config, observer));
}
