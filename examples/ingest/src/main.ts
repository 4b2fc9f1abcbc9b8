// The worker: it runs until SIGTERM or SIGINT.
import { inspectWhen } from 'more-rxjs';
import { fromEvent, merge, Subject, take, tap } from 'rxjs';
import { acknowledge, partition } from './broker';
import { createPool, createTable, hasEventsOf, store } from './database';
import { isOutage } from './failures';
import { Pauses } from './pauses';
import { ingest } from './pipeline';
import { progress } from './progress';
import { connectForAcknowledging } from './redis';
import { readSettings } from './settings';

let isWorking = true;

function report(error: NodeJS.ErrnoException): void {
  // PostgreSQL names the table that it denies, but not the right.
  const rights = /permission denied for table/.test(error.message)
    ? '; the worker needs SELECT and INSERT on it'
    : '';
  console.error(`ingest: ${error.message || error.code}${rights}`);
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
  const redis = connectForAcknowledging(redisUrl, timeout);
  // The listeners go with the first signal, so a second one ends the process at once.
  const signal$ = merge(fromEvent(process, 'SIGTERM'), fromEvent(process, 'SIGINT')).pipe(take(1));
  const pauses = new Pauses();
  // It is heard from the start, since with no listener this signal ends the process.
  const look$ = new Subject<void>();
  process.on('SIGUSR2', () => look$.next());
  try {
    await createTable(pool, table);
    await ingest({
      partitions: streams.map((stream) =>
        partition(redisUrl, stream, { timeout, pauses, wasStored: () => hasEventsOf(pool, table, stream) }),
      ),
      store: (batch) => store(pool, table, batch),
      acknowledge: (batch) => acknowledge(redis, batch),
      isOutage,
      stop$: signal$.pipe(tap(() => exitWithin(stopTimeout))),
      maxIdle,
      maxWait,
      paused$: pauses.paused$,
    })
      .pipe(inspectWhen(look$, console.table), progress())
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
