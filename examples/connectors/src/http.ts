import { concurrentMap, pull } from 'more-rxjs';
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
  timer,
} from 'rxjs';
import { fromFetch } from 'rxjs/fetch';

export class HttpError extends Error {
  constructor(
    readonly status: number,
    readonly mayTryAgain: boolean,
    message: string,
  ) {
    super(message);
  }
}

/** An HTTP date is in GMT, also in the form that does not say so. */
const timeIn = (header: string | null) =>
  Date.parse(/^.*?\d:\d\d:\d\d(?: \d{4})?/.exec(header ?? '')?.[0].concat(' GMT') ?? '');

/** The milliseconds that a server asks for, if it does. A proxy may have doubled the header. */
function waitAskedBy({ status, headers }: Response): number | undefined {
  const asked = headers.get('retry-after');
  if (status !== 429 && !(status === 503 && asked)) return undefined;
  if (/^\d+(\.\d+)?(,|$)/.test(asked ?? '')) return parseFloat(asked!) * 1000;
  // By the server's clock, which may be off.
  const wait = timeIn(asked) - (timeIn(headers.get('date')) || Date.now());
  return wait > 0 ? wait : 1000;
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
    while (starts[0] + per <= performance.now()) starts.shift();
    const roomAt = starts.length < count ? 0 : starts[0] + per;
    const wait = Math.max(roomAt, coolUntil) - performance.now();
    if (wait > 0) return timer(Math.min(wait, 60_000)).pipe(switchMap(() => turn$));
    starts.push(performance.now());
    return of(undefined);
  });

  async function read(response: Response, body: unknown): Promise<string> {
    const wait = waitAskedBy(response);
    if (wait) coolUntil = Math.max(coolUntil, performance.now() + wait);
    const text = await response.text();
    if (response.ok) return text;
    const { url, status } = response;
    // A stream that has been read would be sent empty.
    if (wait !== undefined && Symbol.asyncIterator in Object(body))
      throw new HttpError(
        status,
        false,
        `${url} answered ${status}, and a stream cannot be sent again`,
      );
    const moved = response.headers.has('location')
      ? `, see ${response.headers.get('location')}`
      : '';
    throw new HttpError(status, wait !== undefined, `${url} answered ${status}${moved}`);
  }

  // With a selector, unsubscribing aborts the request while its body is being read, too.
  const send = (url: string, init?: RequestInit) =>
    turn$.pipe(
      switchMap(() =>
        pull(
          fromFetch(url, {
            // A redirect that fetch followed would be a request that nobody has counted.
            redirect: 'manual',
            ...init,
            selector: (response) => read(response, init?.body),
          }),
          { timeout: patience },
        ),
      ),
      retry({
        count: 5,
        delay: (error) => (error.mayTryAgain ? of(0) : throwError(() => error)),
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
