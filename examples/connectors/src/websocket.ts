import { pausable } from 'more-rxjs';
import { filter, interval, Observable, retry, switchMap, take, tap, timer } from 'rxjs';
import { WebSocket } from 'ws';

/** A text frame is a string, and a binary one a Buffer. */
export type Message = string | Buffer;

/** One connection. It fails unless the server closes it normally. */
function connection(
  url: string,
  paused$: Observable<boolean>,
  patience: number,
): Observable<Message> {
  return new Observable((subscriber) => {
    // With compression, the little that a paused socket has read could unpack to megabytes.
    const socket = new WebSocket(url, {
      handshakeTimeout: patience,
      perMessageDeflate: false,
    });
    let hasHeard = true;
    const checkPulse = () => {
      // A paused socket hears no pong.
      if (socket.isPaused) return;
      if (!hasHeard) return subscriber.error(new Error(`${url} has gone silent`));
      hasHeard = false;
      socket.ping();
    };

    socket.on('open', () => {
      subscriber.add(
        paused$.subscribe((paused) => (paused ? socket.pause() : socket.resume())),
      );
      subscriber.add(interval(patience).subscribe(checkPulse));
    });
    socket.on('pong', () => (hasHeard = true));
    socket.on('message', (data: Buffer, isBinary) => {
      hasHeard = true;
      subscriber.next(isBinary ? data : String(data));
    });
    socket.on('error', (error) => subscriber.error(error));
    socket.on('close', (code) => {
      // 1005 is a close() with no code.
      if (code === 1000 || code === 1005) subscriber.complete();
      else subscriber.error(new Error(`${url} was closed with code ${code}`));
    });
    return () => socket.terminate();
  });
}

/** The messages of a socket, across connections. `urlAfter` lets the server resume after the last one. */
export function messagesOf(
  urlAfter: (last: Message | undefined) => string,
  { retries = 10, patience = 10_000 } = {},
): Observable<Message> {
  // A timer would take more, such as Infinity, for 1 ms.
  const limit = Math.min(patience, 2 ** 31 - 1);
  const delay = (_: unknown, attempt: number) =>
    timer(Math.min(100 * 2 ** attempt, 30_000));
  return pausable((subscriber, paused$) => {
    let last: Message | undefined;
    // No connection is made during a pause.
    const messages$ = paused$.pipe(
      filter((paused) => !paused),
      take(1),
      switchMap(() => connection(urlAfter(last), paused$, limit)),
      tap((message) => (last = message)),
      retry({ count: retries, delay, resetOnSuccess: true }),
    );
    return messages$.subscribe(subscriber);
  });
}
