import type { Subscriber } from 'rxjs';
import type { BufferCounter } from '../../core/errors/bufferLimit';
import type { BatchHandler } from './grouping';

/** With these, a batch has a `total` instead of `values`. */
export interface Reducing<T, A> {
  /** Returns the total of a batch before its first value. */
  seed: () => A;
  /** Returns the total with one more value. The values come in time order, unless `acceptWhileOpen` is set. */
  reduce: (total: A, value: T) => A;
}

interface Timed<T> {
  readonly time: number;
  readonly value: T;
}

const inTimeOrder = <T>(all: Timed<T>[]): T[] =>
  all.sort((a, b) => a.time - b.time).map(({ value }) => value);

/** Keeps a total for each batch, which counts as one value. */
export function keepTotals<T>(
  output: Subscriber<unknown>,
  buffered: BufferCounter,
  checkSize: () => void,
  { seed, reduce }: Reducing<T, unknown>,
): BatchHandler<T> {
  return {
    open(): unknown {
      checkSize();
      buffered.size++;
      return seed();
    },
    fill(batch, value): void {
      batch.content = reduce(batch.content, value);
    },
    emit({ key, start, end, content }): void {
      buffered.size--;
      output.next({ key, start, end, total: content });
    },
  };
}

/** Keeps the values of each batch. Those that may come out of order are kept with their times, and sorted at the end. */
export function keepValues<T>(
  output: Subscriber<unknown>,
  buffered: BufferCounter,
  checkSize: () => void,
  mayBeUnsorted: boolean,
): BatchHandler<T> {
  return {
    open(): unknown {
      checkSize();
      return [];
    },
    fill(batch, value, time): void {
      (batch.content as unknown[]).push(mayBeUnsorted ? { time, value } : value);
      buffered.size++;
    },
    emit({ key, start, end, content }): void {
      const values = mayBeUnsorted ? inTimeOrder(content as Timed<T>[]) : (content as T[]);
      buffered.size -= values.length;
      output.next({ key, start, end, values });
    },
  };
}
