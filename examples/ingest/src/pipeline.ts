import { batchMap, createValve, mergeSorted, type Valve } from 'more-rxjs';
import { concatMap, defer, map, type Observable, retry, takeUntil, timer } from 'rxjs';
import { backOff } from './backOff';
import { type Entry, timeOf } from './event';

const RETRIES = 8;

export interface Parts {
  partitions: AsyncIterable<Entry>[];
  /** Must skip the entries that it has stored before. */
  store(batch: Entry[]): Promise<unknown>;
  acknowledge(batch: Entry[]): Promise<unknown>;
  /** An outage is waited out, however long it lasts. Any other failure is retried only a few times. */
  isOutage?(error: unknown): boolean;
  stop$: Observable<unknown>;
  maxIdle: number;
  maxWait: number;
  valve?: Valve;
}

/** Emits each batch once it is stored and acknowledged. After `stop$` it saves what it has buffered, and completes. */
export function ingest(parts: Parts): Observable<Entry[]> {
  const { partitions, store, acknowledge, isOutage, stop$, maxIdle, maxWait, valve = createValve() } = parts;

  const delay = (error: unknown, attempt: number): Observable<unknown> => {
    if (attempt > RETRIES && !isOutage?.(error)) throw error;
    return timer(backOff('saving a batch', error, attempt));
  };
  const save = (batch: Entry[]): Observable<Entry[]> =>
    defer(() => store(batch)).pipe(
      concatMap(() => acknowledge(batch)),
      retry({ delay }),
      map(() => batch),
    );

  return mergeSorted(partitions, timeOf, { maxIdle, valve }).pipe(
    takeUntil(stop$),
    batchMap(500, save, { maxWait, valve }),
  );
}
