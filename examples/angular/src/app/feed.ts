import { partitionOnce } from 'more-rxjs/partitionOnce';
import { readLines } from 'more-rxjs/readLines';
import { resequence } from 'more-rxjs/resequence';
import { switchOnFirst } from 'more-rxjs/switchOnFirst';
import {
  defer,
  map,
  merge,
  type MonoTypeOperatorFunction,
  noop,
  Observable,
  repeat,
  retry,
  tap,
  timeout,
  timer,
} from 'rxjs';
import { fromFetch } from 'rxjs/fetch';
import { PATIENCE, waitAfter } from '../cookbook/recipes/failures';
import type { Message, Service } from '../protocol';

const RECONNECT_MS = 400;
/** How long to wait for a missing event. The tallies count those that never come. */
const GAP_MS = 500;

function serverSentEvents(url: string): Observable<string> {
  return new Observable((subscriber) => {
    const source = new EventSource(url);
    source.onmessage = ({ data }) => subscriber.next(data);
    source.onerror = () => subscriber.error(new Error(`Lost ${url}`));
    return () => source.close();
  });
}

function ndjson(url: string): Observable<string> {
  return fromFetch(url, {
    selector(response) {
      if (!response.ok) throw new Error(`${url} answered ${response.status}`);
      return readLines(response.body!);
    },
  });
}

const transports = { gateway: serverSentEvents, stock: ndjson, billing: serverSentEvents };

/** Puts one connection's events in order, each once. Its first message tells where they start. */
function mend(): MonoTypeOperatorFunction<Message> {
  return switchOnFirst(({ seq: last }, all$) =>
    all$.pipe(
      partitionOnce(
        (message) => message.kind === 'event',
        (events$, heartbeats$) =>
          merge(
            events$.pipe(resequence((event) => event.seq, { start: last + 1, maxWait: GAP_MS, onGap: noop })),
            heartbeats$,
          ),
      ),
    ),
  );
}

export interface FeedListener {
  status(connected: boolean): void;
  /** An event came before its turn. */
  disorder(): void;
}

/** A service's messages. After a lost connection it resumes where it left off, so a merge never sees the break. */
export function feed(service: Service, { status, disorder }: FeedListener): Observable<Message> {
  const lost = (): void => status(false);
  return defer(() => {
    let last: number | undefined;
    const connect = (): Observable<string> =>
      transports[service](`/api/feed/${service}${last === undefined ? '' : `?after=${last}`}`);
    return defer(connect).pipe(
      // A live feed sends heartbeats, so one that says nothing for this long has a dead connection.
      timeout({ each: PATIENCE }),
      map((json): Message => JSON.parse(json)),
      tap(({ kind, seq }) => kind === 'event' && seq - 1 > last! && disorder()),
      mend(),
      tap(({ seq }) => (last = seq)),
      tap({ next: () => status(true), error: lost, complete: lost }),
      retry({ delay: (error, attempt) => timer(waitAfter(error, attempt)), resetOnSuccess: true }),
      repeat({ delay: RECONNECT_MS }),
    );
  });
}
