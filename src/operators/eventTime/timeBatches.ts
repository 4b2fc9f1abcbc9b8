// The two ways to group values by their times. Both get the values in time order.
import { createHeap } from '../../core/structures/heap';
import { Queue } from '../../core/structures/queue';

/** A value, with its time as its score. */
export interface Stamped<T> {
  readonly score: number;
  /** Counts up in the order of arrival. */
  readonly index: number;
  readonly key: unknown;
  readonly value: T;
}

export interface OpenBatch {
  readonly key: unknown;
  readonly start: number;
  end: number;
  /** Its values, or their total. */
  content: unknown;
}

/** What a grouping does with its batches. */
export interface BatchHandler<T> {
  /** Returns the content of a new batch. */
  open(): unknown;
  fill(batch: OpenBatch, value: T): void;
  emit(batch: OpenBatch): void;
  /** Throws for a time that is so large that a batch's end cannot be told from its start. */
  refuse(time: number): never;
}

export interface Grouping<T> {
  /** The batches that end at or before `time` must have been closed. */
  add(time: number, key: unknown, value: T): void;
  /** Emits the batches that end at or before `time`, in order. */
  closeUpTo(time: number): void;
  /** The earliest end of any batch, if `upcoming` are the only values still to come. It reads as few of those as it can. */
  firstEnd(upcoming: Iterable<Stamped<T>>): number;
}

interface Period {
  readonly start: number;
  readonly end: number;
  /** By key, in the order of their first values. */
  readonly batches: Map<unknown, OpenBatch>;
}

/** Batches of one length. Period number n starts at `n * step + offset`. */
export function inPeriods<T>(
  duration: number,
  step: number,
  offset: number,
  handler: BatchHandler<T>,
): Grouping<T> {
  /** All of these contain the latest time. */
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
    if (!Number.isSafeInteger(estimate) || time + step === time) handler.refuse(time);
    let number = estimate;
    while (endOf(number) <= time) number++;
    return number;
  };

  const addTo = ({ start, end, batches }: Period, key: unknown, value: T): void => {
    let batch = batches.get(key);
    if (!batch) {
      batch = { key, start, end, content: handler.open() };
      batches.set(key, batch);
    }
    handler.fill(batch, value);
  };

  return {
    add(time: number, key: unknown, value: T): void {
      for (let i = 0; i < periods.size; i++) addTo(periods.at(i), key, value);
      if (time < nextStart) return;
      for (
        nextNumber = Math.max(nextNumber, firstNumberAt(time));
        startOf(nextNumber) <= time;
        nextNumber++
      ) {
        const period = { start: startOf(nextNumber), end: endOf(nextNumber), batches: new Map() };
        periods.push(period);
        addTo(period, key, value);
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
  };
}

interface Session extends OpenBatch {
  /** Its `end` when it last entered the heap. It is brought up to date only when it comes to the top. */
  score: number;
  /** Counts up in the order of the sessions' first values. */
  readonly index: number;
}

/** Batches that end where their key has had no value for `gap`. */
export function inSessions<T>(gap: number, handler: BatchHandler<T>): Grouping<T> {
  const sessions = new Map<unknown, Session>();
  const byEnd = createHeap<Session>((a, b) => a.index < b.index);
  let count = 0;

  const endingFirst = (): Session | undefined => {
    for (let top = byEnd.top; top && top.score < top.end; top = byEnd.top) {
      top.score = top.end;
      byEnd.shift(top);
    }
    return byEnd.top;
  };

  return {
    add(time: number, key: unknown, value: T): void {
      const end = time + gap;
      if (end === time || end === Infinity) handler.refuse(time);
      let session = sessions.get(key);
      if (!session) {
        session = { key, start: time, end, content: handler.open(), score: end, index: count++ };
        sessions.set(key, session);
        byEnd.push(session);
      }
      session.end = end;
      handler.fill(session, value);
    },
    closeUpTo(time: number): void {
      for (let first = endingFirst(); first && first.end <= time; first = endingFirst()) {
        byEnd.shift();
        sessions.delete(first.key);
        handler.emit(first);
      }
    },
    firstEnd(upcoming: Iterable<Stamped<T>>): number {
      /** The ends that the upcoming values would give their keys' sessions, earliest first. */
      const extended = new Map<unknown, number>();
      const setAside: Session[] = [];
      const earliest = (): number => {
        for (let first = endingFirst(); first && extended.has(first.key); first = endingFirst()) {
          setAside.push(first);
          byEnd.shift();
        }
        const [extendedEnd = Infinity] = extended.values();
        return Math.min(byEnd.top?.end ?? Infinity, extendedEnd);
      };

      for (const { score: time, key } of upcoming) {
        if (time >= earliest()) break;
        extended.delete(key);
        extended.set(key, time + gap);
      }
      const end = earliest();
      for (const session of setAside) byEnd.push(session);
      return end;
    },
  };
}
