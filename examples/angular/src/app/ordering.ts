import { mergeSortedBy } from 'more-rxjs/mergeSortedBy';
import { defer, filter, merge, type Observable, Subject } from 'rxjs';
import type { FeedEvent, Message } from '../protocol';

/** The slowest feed lags by 250 ms, and may be 200 ms from its next heartbeat. The rest is room for jitter. */
export const MAX_WAIT_MS = 1000;

export interface Row extends FeedEvent {
  /** It came after later events had gone. */
  late?: boolean;
}

/** The events of all the feeds in time order and, marked as late, those that missed their place. */
export function inTimeOrder([first$, ...others]: Observable<Message>[]): Observable<Row> {
  return defer(() => {
    const late$ = new Subject<Message & { late: true }>();
    const ordered$ = first$.pipe(
      mergeSortedBy((message) => message.time, others, {
        maxWait: MAX_WAIT_MS,
        outOfOrder: (message) => late$.next({ ...message, late: true }),
      }),
    );
    return merge(late$, ordered$);
  }).pipe(filter((message) => message.kind === 'event'));
}
