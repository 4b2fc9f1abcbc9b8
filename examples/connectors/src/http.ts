import { concurrentMap } from 'more-rxjs';
import {
  catchError,
  defer,
  EMPTY,
  Observable,
  of,
  ReplaySubject,
  retry,
  Subject,
  switchMap,
  takeUntil,
  tap,
  throwError,
  timeout,
  timer,
} from 'rxjs';
import { fromFetch } from 'rxjs/fetch';

export class HttpError extends Error {
  constructor(
    readonly status: number,
    url: string,
  ) {
    super(`${url} answered ${status}`);
  }
}

/** Retry-After is a number of seconds, or a date. */
function millisecondsOf(retryAfter: string | null): number {
  const wait = /^\d+$/.test(retryAfter ?? '')
    ? Number(retryAfter) * 1000
    : Date.parse(retryAfter ?? '') - Date.now();
  return Number.isNaN(wait) ? 1000 : wait;
}

/** Returns a function that fetches text. All who call it share one limit: `count` requests in any `per` milliseconds. */
export function createClient({
  concurrency = 4,
  count = 10,
  per = 1000,
  patience = 10_000,
} = {}) {
  const starts: number[] = [];
  let coolUntil = 0;

  /** Emits when a request may start, and only then counts it. */
  const turn$: Observable<unknown> = defer(() => {
    const roomAt = starts.length < count ? 0 : starts[0] + per;
    const wait = Math.max(roomAt, coolUntil) - performance.now();
    if (wait > 0) return timer(Math.min(wait, 60_000)).pipe(switchMap(() => turn$));
    if (starts.push(performance.now()) > count) starts.shift();
    return of(undefined);
  });

  async function read(response: Response): Promise<string> {
    if (response.status === 429) {
      const wait = millisecondsOf(response.headers.get('retry-after'));
      coolUntil = Math.max(coolUntil, performance.now() + wait);
    }
    const text = await response.text();
    if (!response.ok) throw new HttpError(response.status, response.url);
    return text;
  }

  // With a selector, unsubscribing aborts the request while its body is being read, too.
  const send = (url: string, init?: RequestInit) =>
    turn$.pipe(
      switchMap(() =>
        fromFetch(url, { ...init, selector: read }).pipe(timeout(patience)),
      ),
      retry({
        count: 5,
        delay: (error) => (error.status === 429 ? of(0) : throwError(() => error)),
      }),
    );

  const jobs$ = new Subject<Observable<unknown>>();
  jobs$.pipe(concurrentMap((job) => job, { concurrency })).subscribe();

  return (url: string, init?: RequestInit) =>
    new Observable<string>((caller) => {
      const left$ = new ReplaySubject<void>();
      jobs$.next(
        send(url, init).pipe(
          takeUntil(left$),
          tap(caller),
          catchError(() => EMPTY),
        ),
      );
      return () => left$.next();
    });
}
