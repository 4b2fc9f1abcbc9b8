import type { Redis } from 'ioredis';

/** The partitions' shares of ten events. The last gets none. */
const PARTITION_OF = [0, 0, 1, 0, 2, 0, 1, 0, 0, 1];

export const streamsOf = (prefix: string): string[] =>
  [0, 1, 2, 3].map((partition) => `${prefix}:${partition}`);

/** Adds events of 600 bytes, a millisecond apart from `firstTime` on, unevenly to three of four streams. */
export async function feed(redis: Redis, streams: string[], count: number, firstTime: number): Promise<void> {
  for (let start = 0; start < count; start += 2000) {
    const commands = redis.pipeline();
    for (let i = start; i < Math.min(start + 2000, count); i++) {
      const time = firstTime + i;
      commands.xadd(
        streams[PARTITION_OF[i % 10]],
        '*',
        'time',
        time,
        'body',
        `event at ${time} `.padEnd(600, '.'),
      );
    }
    for (const [error] of (await commands.exec()) ?? []) if (error) throw error;
  }
}
