import { batchMap, createValve, mergeSorted } from 'more-rxjs';
import { concatMap, defer, map, type Observable, retry, takeUntil, timer } from 'rxjs';
import { backOff } from './backOff';
import type { Event } from './event';

export interface Parts {
  partitions: AsyncIterable<Event>[];
  /** Must skip the events that it has stored before. */
  store(batch: Event[]): Promise<unknown>;
  acknowledge(batch: Event[]): Promise<unknown>;
  stop$: Observable<unknown>;
  maxIdle: number;
  maxWait: number;
}

/** Emits each batch once it is stored and acknowledged. After `stop$` it saves what it holds, and completes. */
export function ingest({
  partitions,
  store,
  acknowledge,
  stop$,
  maxIdle,
  maxWait,
}: Parts): Observable<Event[]> {
  const save = (batch: Event[]): Observable<Event[]> =>
    defer(() => store(batch)).pipe(
      concatMap(() => acknowledge(batch)),
      retry({ count: 8, delay: (error, attempt) => timer(backOff('saving a batch', error, attempt)) }),
      map(() => batch),
    );

  const valve = createValve();
  return mergeSorted(partitions, (event) => event.time, { maxIdle, valve }).pipe(
    takeUntil(stop$),
    batchMap(500, save, { maxWait, valve }),
  );
}
