// The worker: it runs until SIGTERM or SIGINT.
import { Redis } from 'ioredis';
import pg from 'pg';
import { fromEvent, merge, take } from 'rxjs';
import { acknowledge, partition } from './broker';
import { createTable, store } from './database';
import { ingest } from './pipeline';
import { progress } from './progress';
import { readSettings } from './settings';

async function work(): Promise<void> {
  const { redisUrl, databaseUrl, streams, table, maxIdle, maxWait } = readSettings(process.env);
  // Both clients reconnect by themselves, and an error that matters also fails a command.
  const ignore = (): void => undefined;
  const pool = new pg.Pool({ connectionString: databaseUrl }).on('error', ignore);
  const redis = new Redis(redisUrl, { lazyConnect: true, disconnectTimeout: 0 }).on('error', ignore);
  try {
    await createTable(pool, table);
    await ingest({
      partitions: streams.map((stream) => partition(redisUrl, stream)),
      store: (batch) => store(pool, table, batch),
      acknowledge: (batch) => acknowledge(redis, batch),
      // The listeners go with the first signal, so a second one ends the process at once.
      stop$: merge(fromEvent(process, 'SIGTERM'), fromEvent(process, 'SIGINT')).pipe(take(1)),
      maxIdle,
      maxWait,
    })
      .pipe(progress())
      .forEach((line) => console.log(line));
  } finally {
    redis.disconnect();
    await pool.end();
  }
}

await work().catch((error: NodeJS.ErrnoException) => {
  console.error(`ingest: ${error.message || error.code}`);
  process.exitCode = 1;
});
