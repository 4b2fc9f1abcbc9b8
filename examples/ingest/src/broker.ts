import type { Redis } from 'ioredis';
import { deferIterable, type OpenContext } from 'more-rxjs';
import type { Subscription } from 'rxjs';
import { backOff } from './backOff';
import type { Entry, Era } from './event';
import { isOutage } from './failures';
import { joinGroup } from './group';
import { isAfter } from './losses';
import { type NewPage, readNew, readPage, waitForEntry } from './pages';
import { PageSize } from './pageSize';
import type { Pauses } from './pauses';
import { connect, explain, GROUP } from './redis';
import { DEFAULT_TIMEOUT } from './settings';
import { createTimeCheck } from './times';
import { warn } from './warn';

export { GROUP };

const START = '0-0';

export interface PartitionOptions {
  /** The most milliseconds to wait for Redis. */
  timeout?: number;
  /** Has a pause while Redis is asked, or cannot be reached. So only an empty stream counts against `maxIdle`. */
  pauses?: Pauses;
  /** Whether an earlier run has stored events of this stream. If so, its group should still exist. */
  wasStored?(): Promise<boolean>;
}

/** A stream's entries, in order and for ever, across lost connections. Only one worker may read a stream at a time. */
export function partition(
  url: string,
  stream: string,
  { timeout = DEFAULT_TIMEOUT, pauses, wasStored }: PartitionOptions = {},
): AsyncIterable<Entry> {
  let hold: Subscription | undefined;
  const pause = (): void => void (hold ??= pauses?.begin());
  const resume = (): void => {
    const ended = hold;
    hold = undefined;
    ended?.unsubscribe();
  };

  const pageSize = new PageSize();
  const checkTime = createTimeCheck(stream);
  /** The last id that was passed on. */
  let cursor = START;
  let era: Era = { isOver: false };

  /** A Redis that has lost its data knows less of the group than this worker does. Ids may then be used again. */
  async function noticeReset(delivered: string | undefined): Promise<void> {
    const isBehind = isAfter(cursor, delivered ?? START);
    if (isBehind) {
      cursor = START;
      era.isOver = true;
      era = { isOver: false };
    }
    // The answer only decides on a warning, so a database that cannot give it must not stop the reading.
    if (isBehind || (!delivered && (await wasStored?.().catch(() => false)))) {
      warn(stream, 'the stream or its group was reset; entries that were not stored by then are lost');
    }
  }

  /** One connection's worth: first what was delivered after `cursor` but not acknowledged, then what is new. */
  async function* read({ signal, last }: OpenContext<Entry>): AsyncGenerator<Entry> {
    pause();
    if (!last) cursor = START;
    const redis = await connect(url, timeout, signal);
    await noticeReset(await joinGroup(redis, stream));
    for (let isCatchingUp = true; ; pause()) {
      const page: NewPage | undefined = isCatchingUp
        ? undefined
        : await pageSize.guard(redis, (count) => readNew(redis, stream, cursor, count));
      const entries: Entry[] =
        page?.entries ?? (await pageSize.guard(redis, (count) => readPage(redis, stream, cursor, count)));
      isCatchingUp = !page?.entries && entries.length > 0;
      pageSize.learn(entries);
      resume();
      if (page?.entries?.length === 0)
        await waitForEntry(redis, stream, page.delivered, Math.ceil(timeout / 2));
      for (const entry of entries) entry.era = era;
      yield* entries.map(checkTime);
      cursor = entries.at(-1)?.id ?? cursor;
    }
  }

  const delay = (error: unknown, attempt: number): number => {
    const { message } = error as Error;
    if (!isOutage(error)) throw new Error(`Redis refuses to read ${stream}: ${message}`);
    // A Redis that is full cannot create this group, and the other streams must be drained meanwhile.
    if (message.startsWith('OOM')) resume();
    else pause();
    return backOff(`reading ${stream}`, error, attempt);
  };
  return deferIterable<Entry>(read, { retry: { delay } });
}

/** Leaves out what was read before a reset. Its ids may now be those of new entries, which are not stored yet. */
export async function acknowledge(redis: Redis, batch: Entry[]): Promise<void> {
  const current = batch.filter(({ era }) => !era?.isOver);
  const idsOf = (stream: string): string[] =>
    current.filter((entry) => entry.stream === stream).map(({ id }) => id);
  const streams = [...new Set(current.map(({ stream }) => stream))];
  await Promise.all(streams.map((stream) => redis.xack(stream, GROUP, ...idsOf(stream)))).catch(explain);
}
