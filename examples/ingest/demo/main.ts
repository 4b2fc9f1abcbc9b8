// Starts the servers that it is not given, feeds them a backlog and then live events, and runs the worker on those.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { createTable } from '../src/database';
import { connect } from '../src/redis';
import { feed, streamsOf } from './feed';
import { startPostgres, startRedis } from './servers';
import { startWorker } from './worker';

const BACKLOG = 200_000;
const TABLE = 'more_rxjs_demo';

/** Run last to first, however the demo ends. */
const cleanUps: (() => unknown)[] = [];
let interrupted = false;
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => (interrupted = true));

async function urlOf(variable: string, start: typeof startRedis): Promise<string> {
  if (process.env[variable]) return process.env[variable];
  const { url, stop } = await start();
  cleanUps.push(stop);
  console.log(`Started ${url}`);
  return url;
}

async function demonstrate(): Promise<void> {
  const REDIS_URL = await urlOf('REDIS_URL', startRedis);
  const DATABASE_URL = await urlOf('DATABASE_URL', startPostgres);
  const connection = new AbortController();
  const pool = new pg.Pool({ connectionString: DATABASE_URL });
  cleanUps.push(
    () => connection.abort(),
    () => pool.end(),
  );
  const redis = await connect(REDIS_URL, 60_000, connection.signal);
  await createTable(pool, TABLE);

  const streams = streamsOf(`more-rxjs-demo:${Date.now()}`);
  const stored = async (): Promise<number> =>
    (await pool.query(`SELECT count(*)::int FROM ${TABLE} WHERE stream = ANY($1)`, [streams])).rows[0].count;
  console.log(
    `Feeding ${BACKLOG.toLocaleString('en')} events to ${streams[0]} to :3, of which the last stays empty`,
  );
  cleanUps.push(() => redis.del(streams));
  await feed(redis, streams, BACKLOG, Date.now() - BACKLOG);

  const worker = startWorker({ REDIS_URL, DATABASE_URL, TABLE, STREAMS: streams.join() }, 'inherit');
  const exited = once(worker, 'exit');
  const stopWorker = (): Promise<unknown> => (worker.kill('SIGTERM'), exited);
  cleanUps.push(stopWorker);
  const untilStored = async (count: number): Promise<void> => {
    while (!interrupted && (await stored()) < count) {
      if (worker.exitCode !== null || worker.signalCode) throw new Error('The worker has ended early');
      await sleep(500);
    }
  };
  await untilStored(BACKLOG);

  let sent = BACKLOG;
  if (!interrupted) console.log('Caught up. Now live events, for five seconds');
  for (; sent < BACKLOG + 2500 && !interrupted; sent += 50) {
    await feed(redis, streams, 50, Date.now() - 50);
    await sleep(100);
  }
  await untilStored(sent);
  await stopWorker();
  const [rows, events] = [await stored(), sent].map((count) => count.toLocaleString('en'));
  console.log(`${rows} of ${events} events were stored in the table ${TABLE}`);
}

function report(error: NodeJS.ErrnoException): void {
  console.error(error.message || error.code);
  process.exitCode = 1;
}

await demonstrate().catch(report);
for (const cleanUp of cleanUps.reverse()) await Promise.resolve().then(cleanUp).catch(report);
