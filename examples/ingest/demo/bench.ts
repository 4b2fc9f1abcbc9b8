// Times the pipeline on a backlog, with and without prefetch, in turns and on servers of its own.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { lastValueFrom, NEVER, scan, takeWhile } from 'rxjs';
import { acknowledge, partition } from '../src/broker';
import { createPool, createTable, store } from '../src/database';
import { Pauses } from '../src/pauses';
import { ingest } from '../src/pipeline';
import { connectForAcknowledging } from '../src/redis';
import { feed, streamsOf } from './feed';
import { startPostgres, startRedis } from './servers';

const EVENTS = 50_000;
const ROUNDS = 7;

const broker = await startRedis();
const database = await startPostgres().catch((error: unknown) =>
  broker.stop().then(() => Promise.reject(error)),
);
const [redis, pool] = [connectForAcknowledging(broker.url, 60_000), createPool(database.url, 60_000)];

/** `latency` stands for a database on another machine. */
async function timeOf(prefetch: number, latency: number): Promise<number> {
  const [streams, pauses] = [streamsOf('bench').slice(0, 3), new Pauses()];
  await Promise.all([redis.del(streams), pool.query('DROP TABLE IF EXISTS bench')]);
  await createTable(pool, 'bench');
  await feed(redis, streams, EVENTS, 0);
  const start = performance.now();
  const saved$ = ingest({
    partitions: streams.map((stream) => partition(broker.url, stream, { pauses })),
    store: (batch) => store(pool, 'bench', batch).then(() => (latency > 0 ? sleep(latency) : undefined)),
    acknowledge: (batch) => acknowledge(redis, batch),
    ...{ stop$: NEVER, maxIdle: 10, maxWait: 10, paused$: pauses.paused$, prefetch },
  });
  await lastValueFrom(
    saved$.pipe(
      scan((count, batch) => count + batch.length, 0),
      takeWhile((count) => count < EVENTS, true),
    ),
  );
  return performance.now() - start;
}

try {
  await once(redis, 'ready');
  for (const latency of [0, 10]) {
    const ratios: number[] = [];
    for (let round = 0; round < ROUNDS; round++)
      ratios.push((await timeOf(0, latency)) / (await timeOf(1, latency)));
    const sorted = ratios.sort((a, b) => a - b).map((ratio) => ratio.toFixed(2));
    console.log(
      `With ${latency} ms added to a write, prefetch: 1 is ${sorted[ROUNDS >> 1]} times as fast (${sorted[0]} to ${sorted.at(-1)})`,
    );
  }
} finally {
  redis.disconnect();
  await pool.end();
  await Promise.all([broker.stop(), database.stop()]);
}
