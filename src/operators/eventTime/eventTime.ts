import type { Subscriber } from 'rxjs';
import { isNumber, mustBe, refusingPromises } from '../../core/arguments/check';
import { type BufferOptions, createBufferCounter } from '../../core/errors/bufferLimit';
import { OutOfOrderError } from '../../core/errors/errors';
import { Heap } from '../../core/structures/heap';
import type { Rule, Run } from '../../core/subscription/runRule';
import { startIdleTimer, type Timing } from '../../core/time/countdown';
import { LONGEST_DELAY, type SchedulerOptions } from '../../core/time/options';
import { createTimer } from '../../core/time/timer';
import { keepTotals, keepValues, type Reducing } from './contents';
import { type BatchHandler, type Grouping, numberOf, operator, type Stamped } from './grouping';
import { inCustomPeriods, inPeriods } from './periods';
import { inSessions } from './sessions';

export interface BatchByTimeOptions<T = unknown, K = unknown> extends SchedulerOptions, BufferOptions {
  /** Batches of this length, which start at multiples of `step`, plus `offset`. Set this, `gap` or `period`. */
  duration?: number | undefined;
  /** With less than `duration`, the batches overlap. Default `duration`. */
  step?: number | undefined;
  /** Moves the starts of the batches. Default 0. For local days, use `period`. */
  offset?: number | undefined;
  /** Sessions: a value joins the batch if it is less than this after the one before. */
  gap?: number | undefined;
  /** Returns the bounds of the batch that a time is in, such as a local day. `end` is the start of the next. */
  period?: ((time: number) => readonly [start: number | Date, end: number | Date]) | undefined;
  /** Each key, equal as in a `Map`, has batches of its own. */
  key?: ((value: T) => K) | undefined;
  /** How far behind the newest time a value may be. Default 0. */
  lag?: number | undefined;
  /** A value that is further behind is still taken if its batch is open. `reduce` then gets it out of order. Default `false`. */
  acceptWhileOpen?: boolean | undefined;
  /** What becomes of a late value. A function receives it. Default `'error'`. */
  outOfOrder?: 'error' | 'drop' | ((value: T) => void) | undefined;
  /** A bet that after this many milliseconds of silence, time has run on. After a merge, use heartbeats. Default: never. */
  maxIdle?: number | undefined;
  /** With `false`, completion drops the unfinished batches, so that a stop emits no half batch. Default `true`. */
  flushOnComplete?: boolean | undefined;
  /** Emit the unfinished batches before a source's error. Default `false`. */
  flushOnError?: boolean | undefined;
}

export type EventTimeOptions<T> = BatchByTimeOptions<T> & Partial<Reducing<T, unknown>>;

function checkTime(given: unknown): number {
  if (Number.isFinite(given)) return given as number;
  const time = numberOf(given);
  if (Number.isFinite(time)) return time as number;
  const hint = typeof given === 'string' ? ' (for text, use Date.parse)' : '';
  const message = mustBe(operator, 'the result of time', `a finite number or a valid Date${hint}`, given);
  throw isNumber(time) ? new RangeError(message) : new TypeError(message);
}

function groupingOf<T>(options: EventTimeOptions<T>, handler: BatchHandler<T>): Grouping<T> {
  const { duration, step = duration, offset = 0, gap, period } = options;
  if (period) return inCustomPeriods(period, handler);
  return gap ? inSessions(gap, handler) : inPeriods(duration!, step!, offset, handler);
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
  const { duration, step, gap, lag = 0, outOfOrder = 'error', seed, reduce } = options;
  const { acceptWhileOpen = false, flushOnComplete = true } = options;
  const keyOf = options.key && refusingPromises(operator, options.key);
  const buffered = createBufferCounter(operator, options);
  const waiting = new Heap<Stamped<T>>((a, b) => a.index < b.index);
  let newest = -Infinity;
  let mark = -Infinity;
  let arrivals = 0;
  /** No batch ends before this. It spares most silences the search of `firstEnd`, which may read the whole heap. */
  let noEndBefore = Infinity;
  const mayOverlapTooMuch = !!step && step < duration! && duration! / step > buffered.max;

  const checkSize = (): void => {
    if (buffered.size > buffered.max) {
      throw buffered.error('the end of a batch', reduce ? '' : '; to keep only totals, set seed and reduce');
    }
  };

  const grouping = groupingOf(
    options,
    seed && reduce
      ? keepTotals(output, buffered, checkSize, { seed, reduce })
      : keepValues<T>(output, buffered, checkSize, acceptWhileOpen),
  );

  /** Each batch takes far more memory than a value, so the heap would be full long before `checkSize` noticed. */
  const checkOverlap = (time: number): void => {
    const count = grouping.overlapAt!(time);
    if (count > buffered.max) {
      throw buffered.error('the end of a batch', `; raise step, since one value is in ${count} batches`);
    }
  };

  const place = (time: number, key: unknown, value: T): void => {
    grouping.closeUpTo(time);
    if (!output.closed) grouping.add(time, key, value, time);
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

  const silenceFor = (end: number): number => end + lag - newest;

  /** How long the silence will have lasted when its timer fires, if that has been extended beyond `maxIdle`. */
  let extendedTo: number | undefined;

  const endSilentBatches = (lasted: number): void => {
    while (buffered.size > 0 && !output.closed) {
      if (silenceFor(noEndBefore) <= lasted) noEndBefore = firstEnd();
      if (silenceFor(noEndBefore) === Infinity) return;
      if (silenceFor(noEndBefore) > lasted) {
        extendedTo = Math.min(silenceFor(noEndBefore), lasted + LONGEST_DELAY);
        return silence!.extend(extendedTo - lasted);
      }
      moveMarkTo(noEndBefore);
    }
  };

  // The time by which an extension is late counts too, or the lateness of many short waits would add up.
  const silence = createTimer(options.maxIdle, startIdleTimer, timing, (lateBy) =>
    run(() => endSilentBatches(extendedTo === undefined ? options.maxIdle! : extendedTo + lateBy)),
  );

  /** After each value. One that was taken may have opened a batch that ends before all others. */
  const awaitSilence = (time: number): void => {
    if (time >= mark || acceptWhileOpen) noEndBefore = Math.min(noEndBefore, time + (gap ?? 0));
    extendedTo = undefined;
    if (buffered.size > 0) silence!.set();
    else silence!.cancel();
  };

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

  const refuse = (time: number, key: unknown): never => {
    const allowed = acceptWhileOpen ? grouping.describeOpen(key, mark) : `from ${mark} on`;
    const remedy = !acceptWhileOpen && grouping.isOpenFor(time, key, mark) ? 'acceptWhileOpen or ' : '';
    const problem = `the time ${time} is late, since only times ${allowed} were still allowed`;
    throw new OutOfOrderError(
      operator,
      0,
      time,
      Math.max(newest, mark),
      `raise lag, or set ${remedy}outOfOrder`,
      problem,
    );
  };

  const addBeforeMark = (time: number, value: T): void => {
    const key = acceptWhileOpen || (gap && outOfOrder === 'error') ? keyOf?.(value) : undefined;
    if (acceptWhileOpen && grouping.isOpenFor(time, key, mark)) {
      newest = Math.max(newest, time);
      grouping.add(time, key, value, mark);
    } else if (outOfOrder === 'error') {
      refuse(time, key);
    } else if (outOfOrder !== 'drop') {
      outOfOrder(value);
    }
  };

  return {
    next(value: T): void {
      const time = checkTime(timeOf(value));
      if (mayOverlapTooMuch) checkOverlap(time);
      if (time >= mark) add(time, value);
      else addBeforeMark(time, value);
      checkSize();
      if (silence) awaitSilence(time);
    },
    complete(): void {
      if (flushOnComplete) moveMarkTo(Infinity);
      output.complete();
    },
    error(error: unknown, fromSource?: boolean): void {
      if (fromSource && options.flushOnError) moveMarkTo(Infinity);
      output.error(error);
    },
    buffered: () => buffered.size,
  };
}
