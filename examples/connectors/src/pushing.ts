import type { Socket } from 'node:net';
import { pausable, splitLines } from 'more-rxjs';
import { type Observable, retry } from 'rxjs';

/** The lines that a server pushes, across connections. `connect` opens a new one. */
export function linesFrom(
  connect: () => Socket,
  { retries = 10, delay = 1000 } = {},
): Observable<string> {
  return pausable<Buffer | string>((subscriber, paused$) => {
    const client = connect().setKeepAlive(true, 10_000);
    client.on('data', (chunk) => subscriber.next(chunk));
    client.on('error', (error) => subscriber.error(error));
    client.on('end', () =>
      subscriber.error(new Error('The server closed the connection')),
    );
    // paused$ emits at once, so a connection that is made during a pause starts paused.
    paused$.subscribe((paused) => (paused ? client.pause() : client.resume()));
    return () => client.destroy();
  }).pipe(
    // Before retry, so half a line is never joined to the next connection's first.
    splitLines(),
    retry({ count: retries, delay, resetOnSuccess: true }),
  );
}
