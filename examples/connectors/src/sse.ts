import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { toAsyncIterable } from 'more-rxjs';
import { endWith, map, type Observable, tap } from 'rxjs';

/** The last frame. A browser that reconnects after it sends its id. */
const END = 'id: end\nevent: end\ndata:\n\n';

/** Sends events as fast as the browser takes them. Resolves when they end or it leaves, and rejects if they fail. */
export async function sendEvents(
  response: ServerResponse,
  events$: Observable<unknown>,
): Promise<void> {
  if (response.destroyed) return;
  const { method, headers } = response.req;
  // A 204 makes EventSource stop for good.
  if (headers['last-event-id'] === 'end') return void response.writeHead(204).end();
  response.socket?.setKeepAlive(true, 30_000);
  response.writeHead(200, {
    'content-type': 'text/event-stream',
    // Without no-transform, compression() would hold the events back.
    'cache-control': 'no-cache, no-transform',
  });
  if (method === 'HEAD') return void response.end();
  response.flushHeaders();

  let hasFailed = false;
  const frames = toAsyncIterable(
    events$.pipe(
      tap({ error: () => (hasFailed = true) }),
      // JSON has no line break, so a user's text cannot start another event.
      map((event) => `data: ${JSON.stringify(event)}\n\n`),
      endWith(END),
    ),
    { maxBuffer: 1000 },
  );
  try {
    // Readable.from passes a closed response on at once, also while the events are quiet.
    await pipeline(Readable.from(frames), response);
  } catch (error) {
    // A source that is cut short has the same code as a browser that leaves.
    const isCutShort =
      (error as NodeJS.ErrnoException).code === 'ERR_STREAM_PREMATURE_CLOSE';
    if (hasFailed || !isCutShort) throw error;
  }
}
