import type { MonoTypeOperatorFunction, Subscriber } from 'rxjs';
import {
  aBoolean,
  aCount,
  anAmount,
  aSyncFunction,
  check,
  type Expectation,
  isNumber,
  mustBe,
  refusePromise,
} from '../../core/arguments/check';
import { classOf } from '../../core/arguments/describe';
import { checkOptions, type Checks } from '../../core/arguments/options';
import { type BufferOptions, createBufferCounter } from '../../core/errors/bufferLimit';
import { OutOfOrderError } from '../../core/errors/errors';
import { operate } from '../../core/subscription/operate';
import type { Rule, Run } from '../../core/subscription/runRule';
import { startWaitTimer, type Timing } from '../../core/time/countdown';
import { createDeadline, type WaitGroup } from '../../core/time/deadline';
import { aScheduler, aTimeLimit, isLimit, type WaitOptions } from '../../core/time/options';
import {
  type Comparing,
  createKeyOrder,
  createRankedHeap,
  type Indexed,
  isBefore,
  orderChecks,
  type OrderOptions,
  type Ranked,
  REVERSED,
  type SortKey,
} from './keyOrder';
import { anOutOfOrder, createWatermark, onLateFor, type OutOfOrder } from './watermark';

export interface SortWithinOptions<T = unknown, K = unknown>
  extends OrderOptions<K>, WaitOptions, BufferOptions {
  /** The smallest value is emitted when more than this many are buffered. */
  size?: number | undefined;
  /** A value is emitted once a key has arrived that is at least this far beyond it. For number and Date keys. */
  lag?: number | undefined;
  /** What becomes of a value whose key sorts before one already emitted, as in `mergeSorted`. Default `'error'`, or with `maxWait` `'emit'`. */
  outOfOrder?: OutOfOrder<T> | undefined;
  /** The buffer is emitted, sorted, before the source's error. Default `true`. */
  flushOnError?: boolean | undefined;
}

interface Buffered<T> extends Indexed {
  readonly value: T;
  readonly waitGroup: WaitGroup | undefined;
}

const operator = 'sortWithin';

const aKeyWithDistance: Expectation = {
  text: 'a number or a Date',
  hasType: (key) => isNumber(key) || classOf(key) === 'Date',
};

function sorter<T, K>(
  output: Subscriber<T>,
  run: Run,
  timing: Timing,
  keyOf: (value: T) => K,
  options: SortWithinOptions<T, K>,
): Rule<T> {
  const { size = Infinity, lag, maxWait, flushOnError = true } = options;
  // One stall must not end a live feed.
  const { outOfOrder = isLimit(maxWait) ? 'emit' : 'error' } = options;
  const order = createKeyOrder(operator, options);
  const firstKeys: Ranked[] = [];
  const refuse = (late: Ranked, furthest: Ranked): never => {
    const hint = isBefore(order, firstKeys[1], firstKeys[0]) ? REVERSED : '';
    throw new OutOfOrderError(
      operator,
      0,
      late.key,
      furthest.key,
      `raise size, lag or maxWait, or set outOfOrder${hint}`,
    );
  };
  const accepts = createWatermark(order, onLateFor(outOfOrder, refuse));
  const heap = createRankedHeap<Buffered<T>>(order);
  const buffered = createBufferCounter(operator, options);
  const deadline = createDeadline(maxWait, startWaitTimer, timing, () =>
    run(() => emitWhile(isBoundReached)),
  );
  let index = 0;
  let furthestScore = -Infinity;

  const isBoundReached = ({ score }: Buffered<T>): boolean =>
    buffered.size > size || (isLimit(lag) && score + lag <= furthestScore) || !!deadline?.due;

  const emitWhile = (mustGo: (smallest: Buffered<T>) => boolean): void => {
    while (heap.top && !output.closed && mustGo(heap.top)) {
      const smallest = heap.top;
      heap.shift();
      buffered.size--;
      deadline?.leave(smallest.waitGroup!);
      if (accepts(smallest, smallest.value, 0)) output.next(smallest.value);
    }
    deadline?.run();
  };

  return {
    next(value: T): void {
      const key = refusePromise(operator, 'key', keyOf(value));
      if (isLimit(lag)) check(operator, 'a key, with lag,', key, aKeyWithDistance);
      const score = order.scoreOf(key);
      furthestScore = Math.max(furthestScore, score);
      if (index < 2) firstKeys.push({ key, score });
      heap.push({ key, score, index: index++, value, waitGroup: deadline?.join() });
      buffered.size++;
      emitWhile(isBoundReached);
      if (buffered.size > buffered.max) throw buffered.error('size, lag, maxWait or the end of the source');
    },
    complete(): void {
      emitWhile(() => true);
      output.complete();
    },
    error(error: unknown, fromSource?: boolean): void {
      if (fromSource && flushOnError) emitWhile(() => true);
      output.error(error);
    },
    buffered: () => buffered.size,
  };
}

const checks: Checks<SortWithinOptions> = {
  size: aCount,
  lag: anAmount,
  maxWait: aTimeLimit,
  scheduler: aScheduler,
  ...orderChecks,
  outOfOrder: anOutOfOrder,
  flushOnError: aBoolean,
  maxBuffer: aCount,
};

/**
 * Sorts a stream that is slightly out of order. Buffers values until `size`, `lag` or `maxWait` is reached, and then
 * emits the smallest. With none of those it waits for completion.
 *
 * A value that `size` or `lag` cannot put in order is an `OutOfOrderError`. With `maxWait` it is emitted.
 *
 * @param key Returns what a value is sorted by: a number, bigint, string or Date, or with `compare` anything.
 * @param options `size`, `lag` and `maxWait` say how long a value waits for earlier ones.
 * @example
 * of(2, 1, 4, 3).pipe(sortWithin((x) => x, { size: 1 })); // 1, 2, 3, 4
 */
export function sortWithin<T, K>(
  key: (value: T) => K,
  options: Comparing<SortWithinOptions<T, K>, K>,
): MonoTypeOperatorFunction<T>;
export function sortWithin<T, K extends SortKey = SortKey>(
  key: (value: T) => K,
  options?: SortWithinOptions<T, K>,
): MonoTypeOperatorFunction<T>;
export function sortWithin<T, K>(
  key: (value: T) => K,
  options?: SortWithinOptions<T, K>,
): MonoTypeOperatorFunction<T> {
  check(operator, 'key', key, aSyncFunction);
  const checked = checkOptions(operator, options, checks);
  if (checked.compare && isLimit(checked.lag)) {
    throw new TypeError(
      mustBe(operator, 'lag', 'left out when compare is set, since that gives no distance', checked.lag),
    );
  }
  return operate(operator, checked, (output, run, timing) => sorter(output, run, timing, key, checked));
}
