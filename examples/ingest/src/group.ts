import type { Redis } from 'ioredis';
import { fieldOf, type Info } from './losses';
import { GROUP } from './redis';

export const groupIn = (groups: Info[]): Info | undefined =>
  groups.find((info) => fieldOf(info, 'name') === GROUP);

/** The last id that the group has been given, or `undefined` if the group had to be created. */
export async function joinGroup(redis: Redis, stream: string): Promise<string | undefined> {
  const ignoring = (start: string) => (error: Error) => {
    if (!error.message.startsWith(start)) throw error;
    return [];
  };
  // It looks first, because a Redis that is full refuses to create a group, even one that exists.
  const group = groupIn((await redis.xinfo('GROUPS', stream).catch(ignoring('ERR no such key'))) as Info[]);
  if (group) return String(fieldOf(group, 'last-delivered-id'));
  await redis.xgroup('CREATE', stream, GROUP, '0', 'MKSTREAM').catch(ignoring('BUSYGROUP'));
  return undefined;
}
