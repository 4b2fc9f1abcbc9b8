import type { Subscriber } from 'rxjs';
import { isNumber, mustBe } from '../../core/arguments/check';
import { classOf } from '../../core/arguments/describe';
import { type BufferOptions, createBufferCounter } from '../../core/errors/bufferLimit';
import { OutOfOrderError } from '../../core/errors/errors';
import { createHeap } from '../../core/structures/heap';
import type { PausingOptions } from '../../core/subscription/operate';
import type { Rule, Run } from '../../core/subscription/runRule';
import type { SchedulerOptions } from '../../core/time/options';
import { createSilence } from '../../core/time/silence';
import type { Timing } from '../../core/time/timer';
import { type BatchHandler, inPeriods, inSessions, type Stamped } from './timeBatches';

export interface BatchByTimeOptions<T = unknown, K = unknown>
  extends SchedulerOptions, PausingOptions, BufferOptions {
  /** Batches of this length, which start at multiples of `step`, plus `offset`. Set this or `gap`. */
  duration?: number | undefined;
  /** With less than `duration`, the batches overlap. Default `duration`. */
  step?: number | undefined;
  /** Moves the starts of the batches, for instance to a zone's midnight. Default 0. */
  offset?: number | undefined;
  /** Sessions: a value joins the batch if it is less than this after the one before. Set this or `duration`. */
  gap?: number | undefined;
  /** Each key, equal as in a `Map`, has batches of its own. */
  key?: ((value: T) => K) | undefined;
  /** How far behind the newest time a value may be. Default 0. */
  lag?: number | undefined;
  /** What becomes of a value that is later than that. A function receives it. Default `'error'`. */
  outOfOrder?: 'error' | 'drop' | ((value: T) => void) | undefined;
  /** After this many milliseconds of silence, time is taken to run on, so that batches can end. Default: never. */
  maxIdle?: number | undefined;
  /** Emit the unfinished batches before a source's error. Default `false`. */
  flushOnError?: boolean | undefined;
}

/** With these, a batch has a `total` instead of `values`. */
export interface Reducing<T, A> {
  /** Returns the total of a batch before its first value. */
  seed: () => A;
  /** Returns the total with one more value. The values come in time order. */
  reduce: (total: A, value: T) => A;
}

export type EventTimeOptions<T> = BatchByTimeOptions<T> & Partial<Reducing<T, unknown>>;

const operator = 'batchByTime';

function refuse(Kind: ErrorConstructor, expected: string, time: unknown): never {
  throw new Kind(mustBe(operator, 'the result of time', expected, time));
}

function checkTime(given: unknown): number {
  if (Number.isFinite(given)) return given as number;
  const time = classOf(given) === 'Date' ? Number(given) : given;
  if (Number.isFinite(time)) return time as number;
  const hint = typeof given === 'string' ? ' (for text, use Date.parse)' : '';
  return refuse(isNumber(time) ? RangeError : TypeError, `a finite number or a valid Date${hint}`, given);
}

/**
 * Batches values by their own times. The mark is the time before which no value may come any more. Values wait in a heap
 * until the mark reaches them, so the groupings get them in order, and sessions never have to be merged.
 */
export function byEventTime<T>(
  output: Subscriber<unknown>,
  run: Run,
  timing: Timing,
  timeOf: (value: T) => unknown,
  options: EventTimeOptions<T>,
): Rule<T> {
  const {
    duration,
    step = duration,
    offset = 0,
    gap,
    key: keyOf,
    lag = 0,
    outOfOrder = 'error',
    seed,
    reduce,
  } = options;
  const buffered = createBufferCounter(operator, options);
  const waiting = createHeap<Stamped<T>>((a, b) => a.index < b.index);
  let newest = -Infinity;
  let mark = -Infinity;
  let arrivals = 0;

  const checkSize = (): void => {
    if (buffered.size > buffered.max) {
      throw buffered.error('the end of a batch', reduce ? '' : '; to keep only totals, set seed and reduce');
    }
  };

  const handler: BatchHandler<T> = {
    open(): unknown {
      // One value may open very many batches that overlap, so the limit cannot wait until it is in all of them.
      checkSize();
      if (!seed) return [];
      buffered.size++;
      return seed();
    },
    fill(batch, value): void {
      if (reduce) {
        batch.content = reduce(batch.content, value);
      } else {
        (batch.content as T[]).push(value);
        buffered.size++;
      }
    },
    emit({ key, start, end, content }): void {
      buffered.size -= reduce ? 1 : (content as T[]).length;
      output.next(reduce ? { key, start, end, total: content } : { key, start, end, values: content });
    },
    refuse: (time) => refuse(RangeError, 'small enough for the length of a batch to show in it', time),
  };
  const grouping = gap ? inSessions(gap, handler) : inPeriods(duration!, step!, offset, handler);

  const place = (time: number, key: unknown, value: T): void => {
    grouping.closeUpTo(time);
    if (!output.closed) grouping.add(time, key, value);
  };

  const moveMarkTo = (time: number): void => {
    mark = Math.max(mark, time);
    for (let first = waiting.top; first && first.score <= mark; first = waiting.top) {
      waiting.shift();
      buffered.size--;
      place(first.score, first.key, first.value);
    }
    grouping.closeUpTo(mark);
  };

  /** The end of the next batch, if no further value comes. */
  const firstEnd = (): number => {
    const taken: Stamped<T>[] = [];
    function* upcoming(): Generator<Stamped<T>> {
      for (let first = waiting.top; first; first = waiting.top) {
        yield first;
        taken.push(first);
        waiting.shift();
      }
    }
    const end = grouping.firstEnd(upcoming());
    for (const stamped of taken) waiting.push(stamped);
    return end;
  };

  const silence = createSilence(options.maxIdle, timing, () =>
    run(() => {
      while (buffered.size > 0 && !output.closed) {
        const end = firstEnd();
        const needed = end + lag - newest;
        if (needed > silence!.lasted) return silence!.waitUntil(needed);
        moveMarkTo(end);
      }
    }),
  );

  const add = (time: number, value: T): void => {
    const key = keyOf?.(value);
    newest = Math.max(newest, time);
    // With no lag a value is at the mark at once, and needs no place in the heap.
    if (lag === 0) {
      mark = time;
      return place(time, key, value);
    }
    waiting.push({ score: time, index: arrivals++, key, value });
    buffered.size++;
    moveMarkTo(newest - lag);
  };

  return {
    next(value: T): void {
      const time = checkTime(timeOf(value));
      if (time >= mark) add(time, value);
      else if (outOfOrder === 'error') throw new OutOfOrderError(operator, 0, time, Math.max(newest, mark));
      else if (outOfOrder !== 'drop') outOfOrder(value);
      checkSize();
      if (buffered.size > 0) silence?.set();
      else silence?.cancel();
    },
    complete(): void {
      moveMarkTo(Infinity);
      output.complete();
    },
    error(error: unknown, fromSource?: boolean): void {
      if (fromSource && options.flushOnError) moveMarkTo(Infinity);
      output.error(error);
    },
    buffered: () => buffered.size,
  };
}
