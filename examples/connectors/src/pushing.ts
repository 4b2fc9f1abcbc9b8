import type { Socket } from 'node:net';
import { splitLines, toAsyncIterable } from 'more-rxjs';
import { Observable, retry } from 'rxjs';

/** The lines that a server pushes, across connections. `connect` opens a new one. */
export function linesFrom(
  connect: () => Socket,
  { retries = 10, delay = 1000 } = {},
): AsyncIterable<string> {
  // A valve of its own, which closes whenever a line is not taken, be it by a consumer or by a merge.
  return toAsyncIterable((valve) =>
    new Observable<Buffer | string>((subscriber) => {
      const client = connect().setKeepAlive(true, 10_000);
      subscriber.add(() => client.destroy());
      client.on('data', (chunk) => subscriber.next(chunk));
      client.on('error', (error) => subscriber.error(error));
      client.on('end', () =>
        subscriber.error(new Error('The server closed the connection')),
      );
      // For each connection: open$ emits at once, so one that is made during a pause starts paused.
      return valve.open$.subscribe((isOpen) =>
        isOpen ? client.resume() : client.pause(),
      );
    }).pipe(
      // Before retry, so half a line is never joined to the next connection's first.
      splitLines(),
      retry({ count: retries, delay, resetOnSuccess: true }),
    ),
  );
}
