import { isNumber, mustBe } from '../../core/arguments/check';
import { Queue } from '../../core/structures/queue';
import {
  type BatchHandler,
  type Grouping,
  numberOf,
  type OpenBatch,
  operator,
  refuseTime,
  type Stamped,
} from './grouping';

interface Period {
  readonly start: number;
  readonly end: number;
  /** By key, in the order of their first values. */
  readonly batches: Map<unknown, OpenBatch>;
}

const openPeriod = (start: number, end: number): Period => ({ start, end, batches: new Map() });

function addTo<T>(
  { start, end, batches }: Period,
  time: number,
  key: unknown,
  value: T,
  handler: BatchHandler<T>,
): void {
  let batch = batches.get(key);
  if (!batch) {
    batch = { key, start, end, content: handler.open() };
    batches.set(key, batch);
  }
  handler.fill(batch, value, time);
}

/** Batches of one length. Period number n starts at `n * step + offset`. */
export function inPeriods<T>(
  duration: number,
  step: number,
  offset: number,
  handler: BatchHandler<T>,
): Grouping<T> {
  /** All of these hold the mark. */
  const periods = new Queue<Period>();
  let nextNumber = -Infinity;
  let nextStart = -Infinity;

  const startOf = (number: number): number => number * step + offset;
  // With fractions, rounding must leave neither a gap nor an overlap between periods that are meant to touch.
  const endOf = (number: number): number =>
    step === duration ? startOf(number + 1) : startOf(number) + duration;

  /** The number of the first period that ends after `time`. */
  const firstNumberAt = (time: number): number => {
    const estimate = Math.floor((time - offset - duration) / step);
    if (!Number.isSafeInteger(estimate) || time + step === time) refuseTime(time);
    let number = estimate;
    while (endOf(number) <= time) number++;
    return number;
  };

  return {
    add(time: number, key: unknown, value: T, mark: number): void {
      for (let i = 0; i < periods.size; i++) {
        const period = periods.at(i);
        if (period.start <= time) addTo(period, time, key, value, handler);
      }
      if (time < nextStart) return;
      for (
        nextNumber = Math.max(nextNumber, firstNumberAt(mark));
        startOf(nextNumber) <= time;
        nextNumber++
      ) {
        const period = openPeriod(startOf(nextNumber), endOf(nextNumber));
        periods.push(period);
        addTo(period, time, key, value, handler);
      }
      nextStart = startOf(nextNumber);
    },
    closeUpTo(time: number): void {
      while (periods.size > 0 && periods.at(0).end <= time) {
        for (const batch of periods.shift().batches.values()) handler.emit(batch);
      }
    },
    firstEnd(upcoming: Iterable<Stamped<T>>): number {
      if (periods.size > 0) return periods.at(0).end;
      const [first] = upcoming;
      return first ? endOf(firstNumberAt(first.score)) : Infinity;
    },
    isOpenFor: (time, _, mark) => time >= startOf(firstNumberAt(mark)),
    describeOpen: (_, mark) => `from ${startOf(firstNumberAt(mark))} on`,
    overlapAt: (time) => Math.floor((time - offset) / step) - firstNumberAt(time) + 1,
  };
}

/** Batches whose bounds the user's function gives. They do not overlap, so one period is open at most. */
export function inCustomPeriods<T>(
  periodOf: (time: number) => unknown,
  handler: BatchHandler<T>,
): Grouping<T> {
  let open: Period | undefined;
  /** The last answer of `periodOf`, which serves every time that it holds. */
  let known = openPeriod(0, 0);
  let closedUpTo = -Infinity;

  const boundsAt = (time: number): [start: number, end: number] => {
    const given = periodOf(time);
    const [start, end] = Array.isArray(given) ? given.map(numberOf) : [];
    if (isNumber(start) && isNumber(end)) return [start, end];
    throw new TypeError(mustBe(operator, 'the result of period', '[start, end], as numbers or Dates', given));
  };

  const periodAt = (time: number): Period => {
    if (known.start <= time && time < known.end) return known;
    const [start, end] = boundsAt(time);
    const refuse = (expected: string): never => {
      throw new RangeError(mustBe(operator, 'the result of period', expected, [start, end]));
    };
    if (!(start <= time && time < end)) {
      refuse(`bounds with start <= ${time} < end, where end starts the next period`);
    }
    if (start < closedUpTo) {
      refuse(`bounds that do not overlap the period before, which ended at ${closedUpTo}`);
    }
    known = openPeriod(start, end);
    return known;
  };

  return {
    add(time: number, key: unknown, value: T): void {
      open ??= periodAt(time);
      addTo(open, time, key, value, handler);
    },
    closeUpTo(time: number): void {
      if (!open || open.end > time) return;
      const { end, batches } = open;
      open = undefined;
      closedUpTo = end;
      for (const batch of batches.values()) handler.emit(batch);
      batches.clear();
    },
    firstEnd(upcoming: Iterable<Stamped<T>>): number {
      if (open) return open.end;
      const [first] = upcoming;
      return first ? periodAt(first.score).end : Infinity;
    },
    isOpenFor: (time, _, mark) =>
      open ? time >= open.start : time >= closedUpTo && periodAt(time).end > mark,
    describeOpen: (_, mark) => `from ${open?.start ?? Math.min(boundsAt(mark)[0], mark)} on`,
  };
}
