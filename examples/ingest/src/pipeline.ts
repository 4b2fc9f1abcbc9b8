import { batchMap, mergeSorted, pauseWhile } from 'more-rxjs';
import { concatMap, defer, map, NEVER, type Observable, retry, takeUntil, timer } from 'rxjs';
import { backOff } from './backOff';
import { type Entry, sizeOf, timeOf } from './event';

const RETRIES = 8;
const BATCH_BYTES = 4 * 2 ** 20;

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
  /** While this is `true`, the merge emits nothing, and `maxIdle` stands still. */
  paused$?: Observable<boolean>;
  /** How many more batches may be read while one is being saved. */
  prefetch?: number;
}

/** Emits each batch once it is stored and acknowledged. After `stop$` it saves what it has buffered, and completes. */
export function ingest(parts: Parts): Observable<Entry[]> {
  const { partitions, store, acknowledge, isOutage, stop$, maxIdle, maxWait } = parts;
  const { paused$ = NEVER, prefetch = 0 } = parts;

  function save(batch: Entry[]): Observable<Entry[]> {
    // Counted apart, so that a long outage does not use up the retries of another failure.
    const failures = { outage: 0, other: 0 };
    const delay = (error: unknown): Observable<unknown> => {
      const attempt = ++failures[isOutage?.(error) ? 'outage' : 'other'];
      if (failures.other <= RETRIES) return timer(backOff('saving a batch', error, attempt));
      throw new Error(`cannot save, so the batch stays in Redis: ${(error as Error).message}`, {
        cause: error,
      });
    };
    return defer(() => store(batch)).pipe(
      concatMap(() => acknowledge(batch)),
      retry({ delay }),
      map(() => batch),
    );
  }

  const limits = { maxWait, maxWeight: BATCH_BYTES, weight: sizeOf, prefetch };
  // A reject has no time, and a producer's clock may step back. Neither must stop the worker.
  return mergeSorted(partitions, timeOf, { maxIdle, outOfOrder: 'emit' }).pipe(
    pauseWhile(paused$),
    takeUntil(stop$),
    batchMap(500, save, limits),
  );
}
