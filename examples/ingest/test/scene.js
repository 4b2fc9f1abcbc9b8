// Real servers for one test file, and the means to run workers on them.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { after } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import pg from 'pg';
import { feed, streamsOf } from '../demo/feed';
import { startPostgres, startRedis } from '../demo/servers';
import { startWorker } from '../demo/worker';
import { GROUP } from '../src/broker';
import { createTable } from '../src/database';

export const BACKLOG = 200_000;
const LIVE = 100;

export const broker = await startRedis();
export const database = await startPostgres().catch(async (error) => {
  await broker.stop();
  throw error;
});
export const redis = new Redis(broker.url);
export const pool = new pg.Pool({ connectionString: database.url });
after(async () => {
  redis.disconnect();
  // `end` resolves before the sockets have closed, so they may still hear of the server's stop.
  await pool.on('error', () => {}).end();
  await Promise.all([broker.stop(), database.stop()]);
});

// Every write takes 20 ms longer. One whose number is the trigger's argument fails.
await pool.query(`
  CREATE FUNCTION hinder() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    PERFORM pg_sleep(0.02);
    IF nextval(TG_TABLE_NAME || '_writes') = TG_ARGV[0]::int THEN RAISE 'disk on fire'; END IF;
    RETURN NULL;
  END $$`);

let scenes = 0;

/** Four streams with a backlog, a table of their own, and the means to run workers on them. */
export async function setUp(t, { backlog = BACKLOG, failingWrite = 0, create = createTable } = {}) {
  const table = `events_${++scenes}`;
  const streams = streamsOf(table);
  await create(pool, table);
  await pool.query(`
    CREATE SEQUENCE ${table}_writes;
    CREATE TRIGGER hinder AFTER INSERT ON ${table} EXECUTE FUNCTION hinder(${failingWrite})`);
  await feed(redis, streams, backlog, 0);
  const workers = [];
  t.after(async () => {
    for (const { child } of workers) child.kill('SIGKILL');
    await Promise.all([redis.del(streams), pool.query(`DROP TABLE IF EXISTS ${table}, ${table}_rejected`)]);
  });
  const one = async (sql) => (await pool.query(sql)).rows[0];

  return {
    streams,
    table,
    start(settings = {}, source = undefined) {
      const all = {
        REDIS_URL: broker.url,
        DATABASE_URL: database.url,
        TABLE: table,
        STREAMS: streams.join(),
      };
      const child = startWorker({ ...all, ...settings }, 'pipe', source);
      const worker = { child, printed: '', ended: once(child, 'close') };
      for (const output of [child.stdout, child.stderr])
        output.on('data', (text) => (worker.printed += text));
      worker.stop = (signal = 'SIGTERM') => (child.kill(signal), worker.ended);
      workers.push(worker);
      return worker;
    },
    async untilStored(count) {
      for (let tries = 0; (await one(`SELECT count(*)::int FROM ${table}`)).count < count; tries++) {
        const isRunning = workers.some(({ child }) => child.exitCode === null && !child.signalCode);
        assert.ok(isRunning && tries < 600, `never ${count} rows:\n${workers.at(-1).printed}`);
        await sleep(200);
      }
    },
    rows: async () => (await pool.query(`SELECT * FROM ${table} ORDER BY position`)).rows,
    rejects: async () =>
      (await pool.query(`SELECT stream, id, cause, fields FROM ${table}_rejected ORDER BY rejected_at`)).rows,
    /** Times are 0, 1, 2, …, so `count` distinct ones below `count` are all of them. */
    summary: (count) =>
      one(`
        SELECT count(*)::int AS rows,
          count(DISTINCT time) FILTER (WHERE time < ${count} AND body = rpad('event at ' || time || ' ', 600, '.'))::int AS whole,
          count(*) FILTER (WHERE time < previous AND time < ${backlog})::int AS disordered
        FROM (SELECT *, lag(time) OVER (ORDER BY position) AS previous FROM ${table}) rows`),
    unacknowledged: (some = streams) =>
      Promise.all(some.map(async (stream) => (await redis.xpending(stream, GROUP))[0])),
  };
}

/** A scene with one empty stream, to which `add` gives bodies with rising times. */
export async function oneStream(t, options) {
  const scene = await setUp(t, { backlog: 0, ...options });
  const [stream] = scene.streams;
  let time = 0;
  return {
    ...scene,
    stream,
    add: (body, ...more) => redis.xadd(stream, '*', 'time', time++, 'body', body, ...more),
    start: (settings, source) => scene.start({ STREAMS: stream, ...settings }, source),
    bodies: async () => (await scene.rows()).map(({ body }) => body),
    pending: async () => (await scene.unacknowledged([stream]))[0],
  };
}

export const warningsOf = (worker) => worker.printed.match(/^warning.*/gm) ?? [];

/** Lets the worker finish the backlog, sends live events, stops it, and checks all that was stored. */
export async function finish(scene, worker) {
  await scene.untilStored(BACKLOG);
  await feed(redis, scene.streams, LIVE, BACKLOG);
  const total = BACKLOG + LIVE;
  await scene.untilStored(total);
  assert.deepEqual(await worker.stop(), [0, null]);
  assert.deepEqual(await scene.summary(total), { rows: total, whole: total, disordered: 0 });
  assert.deepEqual(await scene.unacknowledged(), [0, 0, 0, 0]);
}

/** Interrupts a worker in the backlog, and makes sure that it was still there. */
export async function midway(scene, interrupt) {
  await scene.untilStored(BACKLOG / 10);
  await interrupt();
  assert.ok((await scene.summary(0)).rows < BACKLOG);
}

/** Waits until `condition` holds, for up to a minute. */
export async function until(condition, describe = () => String(condition)) {
  for (let tries = 0; !(await condition()); tries++) {
    assert.ok(tries < 1200, `never came true: ${describe()}`);
    await sleep(50);
  }
}

export const untilPrinted = (worker, pattern) =>
  until(
    () => pattern.test(worker.printed),
    () => `${pattern} in\n${worker.printed}`,
  );

/** Waits until so many readers are blocked on an empty stream. */
export const untilBlocked = (count) =>
  until(async () => (await redis.info('clients')).includes(`blocked_clients:${count}\r`));
