// What the ways to group values by their times have in common.
import { mustBe } from '../../core/arguments/check';
import { classOf } from '../../core/arguments/describe';

export const operator = 'batchByTime';

/** A Date as a number, and anything else as it is. */
export const numberOf = (time: unknown): unknown => (classOf(time) === 'Date' ? Number(time) : time);

/** Throws for a time that is so large that a batch's end cannot be told from its start. */
export function refuseTime(time: number): never {
  const expected = 'small enough for the length of a batch to show in it';
  throw new RangeError(mustBe(operator, 'the result of time', expected, time));
}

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
  start: number;
  end: number;
  /** Its values, or their total. */
  content: unknown;
}

/** What a grouping does with its batches. */
export interface BatchHandler<T> {
  /** Returns the content of a new batch. */
  open(): unknown;
  fill(batch: OpenBatch, value: T, time: number): void;
  emit(batch: OpenBatch): void;
}

/** It gets each value when the mark has reached it. So every open batch holds the mark, and a key has one open session at most. */
export interface Grouping<T> {
  /** Adds a value to its batches that end after `mark`. There must be one, and the others must have been closed. */
  add(time: number, key: unknown, value: T, mark: number): void;
  /** Emits the batches that end at or before `time`, in order. */
  closeUpTo(time: number): void;
  /** The earliest end of any batch, if `upcoming` are the only values still to come. It reads as few of those as it can. */
  firstEnd(upcoming: Iterable<Stamped<T>>): number;
  /** Whether a time before the mark has a batch that ends after the mark. */
  isOpenFor(time: number, key: unknown, mark: number): boolean;
  /** Which times that is true of, in words. */
  describeOpen(key: unknown, mark: number): string;
  /** How many batches a time is in, if they overlap. */
  overlapAt?(time: number): number;
}
