import type { Redis } from 'ioredis';
import { type Entry, parseEntry } from './event';
import { fieldOf, findLoss, type Info } from './losses';
import { GROUP } from './redis';

/** Every worker uses this name. So whoever takes over a stream also gets the entries that were never acknowledged. */
const CONSUMER = 'owner';
const PAGE = 1000;

type Reply = [stream: Buffer, entries: [id: Buffer, fields: Buffer[] | null][]][] | null;

const readArguments = (stream: string, from: string) =>
  ['GROUP', GROUP, CONSUMER, 'COUNT', PAGE, 'STREAMS', stream, from] as const;

const entriesOf = (stream: string, reply: unknown): Entry[] =>
  ((reply as Reply)?.[0][1] ?? []).map(([id, fields]) => parseEntry(stream, id.toString(), fields));

export async function createGroup(redis: Redis, stream: string): Promise<void> {
  await redis.xgroup('CREATE', stream, GROUP, '0', 'MKSTREAM').catch((error: Error) => {
    if (!error.message.startsWith('BUSYGROUP')) throw error;
  });
}

/** A page of the entries after `cursor` that Redis has delivered, and that nobody has acknowledged. */
export async function readPending(redis: Redis, stream: string, cursor: string): Promise<Entry[]> {
  return entriesOf(stream, await redis.callBuffer('XREADGROUP', ...readArguments(stream, cursor)));
}

export interface NewPage {
  /** `undefined` if there are pending entries to read first. */
  entries: Entry[] | undefined;
  /** The last id that the group had been given before. */
  delivered: string;
}

/**
 * A page of new entries. A request of a lost connection may reach Redis late, and take entries with it, so the same
 * transaction looks for any that are pending after `cursor`.
 */
export async function readNew(redis: Redis, stream: string, cursor: string): Promise<NewPage> {
  const replies = await redis
    .multi()
    .xinfo('STREAM', stream)
    .xinfo('GROUPS', stream)
    .xpending(stream, GROUP, `(${cursor}`, '+', 1, CONSUMER)
    .callBuffer('XREADGROUP', ...readArguments(stream, '>'))
    .exec();
  const [streamInfo, groups, pending, reply] = replies!.map(([error, result]) => {
    if (error) throw error;
    return result;
  }) as [Info, Info[], unknown[], Reply];

  const entries = entriesOf(stream, reply);
  const group = groups.find((info) => fieldOf(info, 'name') === GROUP)!;
  const delivered = String(fieldOf(group, 'last-delivered-id'));
  const ids = entries.map(({ id }) => id);
  const loss = findLoss(streamInfo, group, ids);
  if (loss) console.error(`warning: ${stream}: ${loss.warning}`);
  if (loss?.entriesRead !== undefined) {
    await redis.xgroup('SETID', stream, GROUP, ids.at(-1) ?? delivered, 'ENTRIESREAD', loss.entriesRead);
  }
  return { entries: pending.length > 0 ? undefined : entries, delivered };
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
