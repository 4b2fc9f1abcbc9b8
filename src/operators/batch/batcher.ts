import { noop, type Observable } from 'rxjs';
import {
  anAmount,
  anObservable,
  aSize,
  aSyncFunction,
  check,
  type Expectation,
  isNumber,
  mustBe,
  refusePromise,
} from '../../core/arguments/check';
import type { Checks } from '../../core/arguments/options';
import type { Run } from '../../core/subscription/runRule';
import { subscribe } from '../../core/subscription/subscribe';
import { startIdleTimer, startWaitTimer, type Timing } from '../../core/time/countdown';
import { aScheduler, aTimeLimit, isLimit, type WaitOptions } from '../../core/time/options';
import { createTimer } from '../../core/time/timer';

export interface BatchOptions<T = unknown> extends WaitOptions {
  /** Ends the batch when the source has been silent for this many milliseconds. */
  maxIdle?: number | undefined;
  /** Ends the batch whenever this emits. It is subscribed after the source, so it may be made from a shared source. */
  flushOn?: Observable<unknown> | undefined;
  /** The most that a batch may weigh, unless one value alone weighs more. Needs `weight`. */
  maxWeight?: number | undefined;
  /** What a value weighs, such as its size in bytes. Needs `maxWeight`. */
  weight?: ((value: T) => number) | undefined;
  /** `true` ends the open batch, and `value` starts the next. It is never called for an empty batch. */
  splitBefore?: ((value: T, batch: readonly T[]) => boolean) | undefined;
  /** Is called for every value, which is already the last of `batch`. `true` ends the batch at once. */
  splitAfter?: ((value: T, batch: readonly T[]) => boolean) | undefined;
}

const aMaxWeight: Expectation = {
  text: 'a number > 0',
  hasType: isNumber,
  inRange: (value: number) => value > 0,
};

export const batchChecks: Checks<BatchOptions> = {
  maxWait: aTimeLimit,
  maxIdle: aTimeLimit,
  scheduler: aScheduler,
  flushOn: anObservable,
  maxWeight: aMaxWeight,
  weight: aSyncFunction,
  splitBefore: aSyncFunction,
  splitAfter: aSyncFunction,
};

/** Checks the size, and the options that depend on one another. */
export function checkBatching<T>(operator: string, size: number, options: BatchOptions<T>): void {
  const { maxWait, maxIdle, flushOn, maxWeight, weight, splitBefore, splitAfter } = options;
  check(operator, 'size', size, aSize);
  if (maxWeight || weight) {
    check(operator, 'weight, with maxWeight,', weight, aSyncFunction);
    check(operator, 'maxWeight, with weight,', maxWeight, aMaxWeight);
  }
  if (!flushOn && !splitBefore && !splitAfter && ![size, maxWait, maxIdle, maxWeight].some(isLimit)) {
    const expected = 'finite without maxWait, maxIdle, flushOn, splitBefore, splitAfter or maxWeight';
    throw new RangeError(mustBe(operator, 'size', expected, size));
  }
}

/** What a batcher needs from its operator. */
export interface BatchTaker<T> {
  readonly timing: Timing;
  readonly run: Run;
  /** Gets a batch that can take no more. */
  full(batch: T[]): void;
  /** Called when a time limit or `flushOn` ends the open batch. The batch keeps filling until it is taken. */
  due(): void;
}

export interface Batcher<T> {
  /** Call this when subscribing to the source has returned. */
  start(): void;
  add(value: T): void;
  /** How many values the open batch has. */
  count(): number;
  /** Takes the open batch. */
  take(): T[];
}

/** Forms the batches of one subscription. */
export function createBatcher<T>(
  operator: string,
  size: number,
  { maxWait, maxIdle, flushOn, maxWeight = Infinity, weight, splitBefore, splitAfter }: BatchOptions<T>,
  { timing, run, full, due }: BatchTaker<T>,
): Batcher<T> {
  let batch: T[] = [];
  let load = 0;

  const fallDue = (): void => run(() => batch.length > 0 && due());
  const waitTimer = createTimer(maxWait, startWaitTimer, timing, fallDue);
  const idleTimer = createTimer(maxIdle, startIdleTimer, timing, fallDue);
  const fail = (error: unknown): void =>
    run(() => {
      throw error;
    });

  /** `flushOn`, until it is subscribed. What it emits meanwhile is from the past, and ends no batch. */
  let notifier = flushOn;
  const start = (): void => {
    if (!notifier) return;
    subscribe(notifier, timing.lifetime, { next: () => notifier ?? fallDue(), error: fail, complete: noop });
    notifier = undefined;
  };

  const take = (): T[] => {
    const taken = batch;
    batch = [];
    load = 0;
    waitTimer?.cancel();
    idleTimer?.cancel();
    return taken;
  };

  const add = (value: T): void => {
    if (
      splitBefore &&
      batch.length > 0 &&
      refusePromise(operator, 'splitBefore', splitBefore(value, batch))
    ) {
      full(take());
    }
    if (weight) {
      const added = weight(value);
      check(operator, 'the result of weight', added, anAmount);
      if (load + added > maxWeight && batch.length > 0) full(take());
      load += added;
    }
    // Faster than `push` once this line has seen arrays of several kinds.
    batch[batch.length] = value;
    const isLast = splitAfter && refusePromise(operator, 'splitAfter', splitAfter(value, batch));
    if (isLast || batch.length >= size || load >= maxWeight) return full(take());
    if (batch.length === 1) waitTimer?.set();
    idleTimer?.set();
  };

  const startAndAdd = (value: T): void => {
    start();
    add(value);
  };

  return { start, add: flushOn ? startAndAdd : add, take, count: () => batch.length };
}
