import { readLines } from 'more-rxjs';
import { defer, map, Observable, repeat, retry, tap } from 'rxjs';
import { fromFetch } from 'rxjs/fetch';
import type { Message, Service } from '../protocol';

const RECONNECT_MS = 400;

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

/** A service's messages. After a lost connection it resumes where it left off, so a merge never sees the break. */
export function feed(service: Service, onStatus: (connected: boolean) => void): Observable<Message> {
  const lost = (): void => onStatus(false);
  return defer(() => {
    let query = '';
    return defer(() => transports[service](`/api/feed/${service}${query}`)).pipe(
      map((json): Message => JSON.parse(json)),
      tap(({ seq }) => (query = `?after=${seq}`)),
      tap({ next: () => onStatus(true), error: lost, complete: lost }),
      retry({ delay: RECONNECT_MS }),
      repeat({ delay: RECONNECT_MS }),
    );
  });
}
