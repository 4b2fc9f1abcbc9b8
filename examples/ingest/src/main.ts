// The worker: it runs until SIGTERM or SIGINT.
import { Redis } from 'ioredis';
import { createValve } from 'more-rxjs';
import { fromEvent, merge, take, tap } from 'rxjs';
import { acknowledge, partition } from './broker';
import { createPool, createTable, isAnswer, store } from './database';
import { ingest } from './pipeline';
import { progress } from './progress';
import { isRefusal, redisOptions } from './redis';
import { readSettings } from './settings';

let isWorking = true;

function report(error: NodeJS.ErrnoException): void {
  console.error(`ingest: ${error.message || error.code}`);
  process.exitCode = 1;
}

/** Ends the process in time, even if a save or a goodbye hangs on a silent connection. */
function exitWithin(milliseconds: number): void {
  const exit = (): void => {
    if (isWorking)
      report(new Error(`gave up saving after ${milliseconds} ms; the next start reads the rest again`));
    process.exit();
  };
  setTimeout(exit, milliseconds).unref();
}

async function work(): Promise<void> {
  const { redisUrl, databaseUrl, streams, table, maxIdle, maxWait, timeout, stopTimeout } = readSettings(
    process.env,
  );
  const pool = createPool(databaseUrl, timeout);
  // This one only acknowledges, so it may reconnect by itself. An error that matters also fails a command.
  const redis = new Redis(redisUrl, { ...redisOptions(timeout), socketTimeout: timeout }).on(
    'error',
    () => undefined,
  );
  // The listeners go with the first signal, so a second one ends the process at once.
  const signal$ = merge(fromEvent(process, 'SIGTERM'), fromEvent(process, 'SIGINT')).pipe(take(1));
  const valve = createValve();
  try {
    await createTable(pool, table);
    await ingest({
      partitions: streams.map((stream) => partition(redisUrl, stream, { timeout, valve })),
      store: (batch) => store(pool, table, batch),
      acknowledge: (batch) => acknowledge(redis, batch),
      isOutage: (error) => !isAnswer(error) && !isRefusal(error as Error),
      stop$: signal$.pipe(tap(() => exitWithin(stopTimeout))),
      maxIdle,
      maxWait,
      valve,
    })
      .pipe(progress())
      .forEach((line) => console.log(line));
  } catch (error) {
    report(error as Error);
  }
  isWorking = false;
  exitWithin(stopTimeout);
  redis.disconnect();
  await pool.end();
}

await work().catch(report);
