import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { toAsyncIterable, type Valve } from 'more-rxjs';
import { map, type Observable } from 'rxjs';

/** Sends events as fast as the browser takes them. Resolves when they end or it leaves, and rejects if they fail. */
export async function sendEvents(
  response: ServerResponse,
  events: (valve: Valve) => Observable<unknown>,
): Promise<void> {
  if (response.destroyed) return;
  response.socket?.setKeepAlive(true, 30_000);
  response.writeHead(200, {
    'content-type': 'text/event-stream',
    'cache-control': 'no-cache',
  });
  response.flushHeaders();

  // JSON has no line break, so a user's text cannot start another event.
  const frames = toAsyncIterable(
    (valve) => events(valve).pipe(map((event) => `data: ${JSON.stringify(event)}\n\n`)),
    { maxBuffer: 1000 },
  );
  try {
    // Readable.from passes a closed response on at once, also while the events are quiet.
    await pipeline(Readable.from(frames), response);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_STREAM_PREMATURE_CLOSE')
      throw error;
  }
}
