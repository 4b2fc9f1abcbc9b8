import type { Redis } from 'ioredis';
import { type Entry, parseEntry } from './event';
import { groupIn } from './group';
import { entriesReadBy, fieldOf, findLosses, type Info, isAfter } from './losses';
import { GROUP } from './redis';
import { warn } from './warn';

/** Every worker uses this name. So whoever takes over a stream also gets the entries that were never acknowledged. */
const CONSUMER = 'owner';

type Reply = [stream: Buffer, entries: [id: Buffer, fields: Buffer[] | null][]][] | null;

/** A page of the entries after the id `from` that were delivered and not acknowledged, or of new ones for `'>'`. */
export async function readPage(redis: Redis, stream: string, from: string, count: number): Promise<Entry[]> {
  const reply = await redis.callBuffer(
    'XREADGROUP',
    'GROUP',
    GROUP,
    CONSUMER,
    'COUNT',
    count,
    'STREAMS',
    stream,
    from,
  );
  return ((reply as Reply)?.[0][1] ?? []).map(([id, fields]) => parseEntry(stream, id.toString(), fields));
}

export interface NewPage {
  /** `undefined` if there are pending entries to read first. */
  entries: Entry[] | undefined;
  /** The last id that the group had been given before. */
  delivered: string;
}

/** Whether the group's counts, before and after it read `count` entries, and the stream's length leave room for a loss. */
function mayHaveLost(before: Info, count: number, length: number, after: Info): boolean {
  // Redis counts from version 7 on.
  if (fieldOf(before, 'lag') === undefined) return false;
  // A loss shows once there is an entry to read, or none at all.
  if (count === 0) return length === 0;
  const [read, lag] = [entriesReadBy(before), fieldOf(after, 'lag') as number | null];
  if (read === null || lag === null || fieldOf(before, 'lag') === null) return true;
  return entriesReadBy(after) !== read + count || count + lag > length;
}

/**
 * A page of new entries. A request of a lost connection may reach Redis late, and take entries with it. So this then
 * looks for any that are pending between `cursor` and the page. There is no MULTI, which a Redis that is full refuses.
 */
export async function readNew(redis: Redis, stream: string, cursor: string, count: number): Promise<NewPage> {
  const group = async (): Promise<Info> => groupIn((await redis.xinfo('GROUPS', stream)) as Info[])!;
  const [before, entries, [oldestPending], length, after] = await Promise.all([
    group(),
    readPage(redis, stream, '>', count),
    redis.xpending(stream, GROUP, `(${cursor}`, '+', 1, CONSUMER) as Promise<[id: string][]>,
    // A user who may not call XLEN gets the costly way.
    redis.xlen(stream).catch(() => 0),
    group(),
  ]);

  const delivered = String(fieldOf(before, 'last-delivered-id'));
  const ids = entries.map(({ id }) => id);
  // XINFO STREAM sends the oldest and newest entry too, however large, so it is not asked for every page.
  if (mayHaveLost(before, ids.length, length, after)) {
    const { warnings, entriesRead } = findLosses(before, ids, (await redis.xinfo('STREAM', stream)) as Info);
    for (const warning of warnings) warn(stream, warning);
    if (entriesRead !== entriesReadBy(after)) {
      await redis.xgroup('SETID', stream, GROUP, ids.at(-1) ?? delivered, 'ENTRIESREAD', entriesRead ?? -1);
    }
  }
  const hasGap = oldestPending && (ids.length === 0 || isAfter(ids[0], oldestPending[0]));
  return { entries: hasGap ? undefined : entries, delivered };
}

/** Waits for an entry after `id`. Unlike XREADGROUP, this takes no entry with it if its connection is lost. */
export async function waitForEntry(
  redis: Redis,
  stream: string,
  id: string,
  milliseconds: number,
): Promise<void> {
  await redis.xread('COUNT', 1, 'BLOCK', milliseconds, 'STREAMS', stream, id);
}
