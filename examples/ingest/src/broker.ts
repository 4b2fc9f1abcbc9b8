import { Redis } from 'ioredis';
import { deferIterable, type OpenContext } from 'more-rxjs';
import { backOff } from './backOff';
import { BadEntryError, type Event, parseEvent } from './event';

export const GROUP = 'ingest';
/** Every worker uses this name. So whoever takes over a stream also gets the entries that were never acknowledged. */
const CONSUMER = 'owner';
const PAGE = 1000;
const BLOCK_MS = 5000;

type Reply = [stream: string, entries: [id: string, fields: string[] | null][]][] | null;

async function createGroup(redis: Redis, stream: string): Promise<void> {
  await redis.xgroup('CREATE', stream, GROUP, '0', 'MKSTREAM').catch((error: Error) => {
    if (!error.message.startsWith('BUSYGROUP')) throw error;
  });
}

/** One connection's worth of a stream: first what was delivered after `last` but not acknowledged, then what is new. */
async function* read(
  url: string,
  stream: string,
  { signal, last }: OpenContext<Event>,
): AsyncGenerator<Event> {
  // Left to reconnect, the client would repeat its read, and so skip a page that was lost on the way.
  const redis = new Redis(url, { retryStrategy: null, commandTimeout: 3 * BLOCK_MS, disconnectTimeout: 0 });
  // Its commands fail too, but say less of why.
  let cause: unknown;
  redis.on('error', (error) => (cause = error));
  signal.addEventListener('abort', () => redis.disconnect());

  try {
    await createGroup(redis, stream);
    for (let cursor = last?.id ?? '0'; ;) {
      const reply = await redis.xreadgroup(
        'GROUP',
        GROUP,
        CONSUMER,
        'COUNT',
        PAGE,
        'BLOCK',
        BLOCK_MS,
        'STREAMS',
        stream,
        cursor,
      );
      const entries = (reply as Reply)?.[0][1] ?? [];
      for (const [id, fields] of entries) yield parseEvent(stream, id, fields);
      if (cursor !== '>') cursor = entries.at(-1)?.[0] ?? '>';
    }
  } catch (error) {
    throw cause ?? error;
  }
}

/** A stream's events, in order and for ever, across lost connections. Only one worker may read a stream at a time. */
export function partition(url: string, stream: string): AsyncIterable<Event> {
  const delay = (error: unknown, attempt: number): number => {
    if (error instanceof BadEntryError) throw error;
    const { message } = error as Error;
    if (/^(WRONGTYPE|WRONGPASS|NOAUTH|NOPERM)/.test(message)) throw new Error(`${stream}: ${message}`);
    return backOff(`reading ${stream}`, error, attempt);
  };
  return deferIterable<Event>((context) => read(url, stream, context), { retry: { delay } });
}

export async function acknowledge(redis: Redis, batch: Event[]): Promise<void> {
  const idsOf = (stream: string): string[] =>
    batch.filter((event) => event.stream === stream).map(({ id }) => id);
  const streams = [...new Set(batch.map(({ stream }) => stream))];
  await Promise.all(streams.map((stream) => redis.xack(stream, GROUP, ...idsOf(stream))));
}
