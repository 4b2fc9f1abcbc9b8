import type { Redis } from 'ioredis';
import { deferIterable, type OpenContext, type Valve } from 'more-rxjs';
import type { Subscription } from 'rxjs';
import { backOff } from './backOff';
import type { Entry } from './event';
import { createGroup, type NewPage, readNew, readPending, waitForEntry } from './pages';
import { connect, GROUP, isRefusal } from './redis';
import { DEFAULT_TIMEOUT } from './settings';

export { GROUP };

export interface PartitionOptions {
  /** The most milliseconds to wait for Redis. */
  timeout?: number;
  /** Is closed while Redis is asked, or cannot be reached. So only an empty stream counts against `maxIdle`. */
  valve?: Valve;
}

/** A stream's entries, in order and for ever, across lost connections. Only one worker may read a stream at a time. */
export function partition(
  url: string,
  stream: string,
  { timeout = DEFAULT_TIMEOUT, valve }: PartitionOptions = {},
): AsyncIterable<Entry> {
  let hold: Subscription | undefined;
  const pause = (): void => void (hold ??= valve?.close());
  const resume = (): void => {
    const ended = hold;
    hold = undefined;
    ended?.unsubscribe();
  };

  /** One connection's worth: first what was delivered after `last` but not acknowledged, then what is new. */
  async function* read({ signal, last }: OpenContext<Entry>): AsyncGenerator<Entry> {
    pause();
    const redis = await connect(url, timeout, signal);
    await createGroup(redis, stream);
    let cursor = last?.id ?? '0';
    for (let isCatchingUp = true; ; pause()) {
      const page: NewPage | undefined = isCatchingUp ? undefined : await readNew(redis, stream, cursor);
      const entries: Entry[] = page?.entries ?? (await readPending(redis, stream, cursor));
      isCatchingUp = !page?.entries && entries.length > 0;
      resume();
      if (page?.entries?.length === 0)
        await waitForEntry(redis, stream, page.delivered, Math.ceil(timeout / 2));
      yield* entries;
      cursor = entries.at(-1)?.id ?? cursor;
    }
  }

  const delay = (error: unknown, attempt: number): number => {
    if (isRefusal(error as Error))
      throw new Error(`Redis refuses to read ${stream}: ${(error as Error).message}`);
    pause();
    return backOff(`reading ${stream}`, error, attempt);
  };
  return deferIterable<Entry>(read, { retry: { delay } });
}

export async function acknowledge(redis: Redis, batch: Entry[]): Promise<void> {
  const idsOf = (stream: string): string[] =>
    batch.filter((entry) => entry.stream === stream).map(({ id }) => id);
  const streams = [...new Set(batch.map(({ stream }) => stream))];
  await Promise.all(streams.map((stream) => redis.xack(stream, GROUP, ...idsOf(stream))));
}
