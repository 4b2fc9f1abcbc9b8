import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import pg from 'pg';
import { feed, streamsOf } from '../demo/feed';
import { startPostgres, startRedis } from '../demo/servers';
import { startWorker } from '../demo/worker';
import { GROUP } from '../src/broker';
import { createTable } from '../src/database';

const BACKLOG = 200_000;
const LIVE = 100;

const broker = await startRedis();
const database = await startPostgres().catch(async (error) => {
  await broker.stop();
  throw error;
});
const redis = new Redis(broker.url);
const pool = new pg.Pool({ connectionString: database.url });
after(async () => {
  redis.disconnect();
  await pool.end();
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
async function setUp(t, { backlog = BACKLOG, failingWrite = 0 } = {}) {
  const table = `events_${++scenes}`;
  const streams = streamsOf(table);
  await createTable(pool, table);
  await pool.query(`
    CREATE SEQUENCE ${table}_writes;
    CREATE TRIGGER hinder AFTER INSERT ON ${table} EXECUTE FUNCTION hinder(${failingWrite})`);
  await feed(redis, streams, backlog, 0);
  const workers = [];
  t.after(async () => {
    for (const { child } of workers) child.kill('SIGKILL');
    await Promise.all([redis.del(streams), pool.query(`DROP TABLE ${table}`)]);
  });
  const one = async (sql) => (await pool.query(sql)).rows[0];

  return {
    streams,
    start(settings = {}) {
      const all = {
        REDIS_URL: broker.url,
        DATABASE_URL: database.url,
        TABLE: table,
        STREAMS: streams.join(),
      };
      const child = startWorker({ ...all, ...settings }, 'pipe');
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

/** Lets the worker finish the backlog, sends live events, stops it, and checks all that was stored. */
async function finish(scene, worker) {
  await scene.untilStored(BACKLOG);
  await feed(redis, scene.streams, LIVE, BACKLOG);
  const total = BACKLOG + LIVE;
  await scene.untilStored(total);
  assert.deepEqual(await worker.stop(), [0, null]);
  assert.deepEqual(await scene.summary(total), { rows: total, whole: total, disordered: 0 });
  assert.deepEqual(await scene.unacknowledged(), [0, 0, 0, 0]);
}

/** Interrupts a worker in the backlog, and makes sure that it was still there. */
async function midway(scene, interrupt) {
  await scene.untilStored(BACKLOG / 10);
  await interrupt();
  assert.ok((await scene.summary(0)).rows < BACKLOG);
}

test('a backlog is stored once and in order, and live events follow, though a partition stays silent', async (t) => {
  const scene = await setUp(t);
  const worker = scene.start();
  await finish(scene, worker);
  assert.match(worker.printed, /^(rows [\d,]+, rate [\d,]+\/s, lag [\d,]+ ms\n)+$/);
  assert.match(worker.printed, /^rows 200,100,/m);
});

test('the same after kill -9 and a restart', async (t) => {
  const scene = await setUp(t);
  const first = scene.start();
  await midway(scene, () => first.stop('SIGKILL'));
  assert.notDeepEqual(await scene.unacknowledged(), [0, 0, 0, 0]);
  await finish(scene, scene.start());
});

test('the same after its Redis connections are dropped', async (t) => {
  const scene = await setUp(t);
  const worker = scene.start();
  await midway(scene, async () => assert.equal(await redis.client('KILL', 'TYPE', 'normal'), 5));
  await finish(scene, worker);
  assert.match(worker.printed, /reading events_\d+:0 failed/);
});

test('the same after a failed write', async (t) => {
  const scene = await setUp(t, { failingWrite: 100 });
  const worker = scene.start();
  await finish(scene, worker);
  assert.match(worker.printed, /saving a batch failed \(disk on fire\)/);
});

test('on SIGTERM it writes its partial batch, and exits by itself', async (t) => {
  const scene = await setUp(t, { backlog: 0 });
  const [stream] = scene.streams;
  await feed(redis, [stream, stream, stream], 507, 0);
  const worker = scene.start({ STREAMS: stream, MAX_WAIT_MS: '600000' });
  await scene.untilStored(500);
  assert.equal((await scene.summary(0)).rows, 500);
  assert.deepEqual(await worker.stop(), [0, null]);
  assert.deepEqual(await scene.summary(507), { rows: 507, whole: 507, disordered: 0 });
  assert.deepEqual(await scene.unacknowledged([stream]), [0]);
});

test('a second worker can take other partitions', async (t) => {
  const scene = await setUp(t, { backlog: 10_000 });
  const workers = [scene.streams.slice(0, 1), scene.streams.slice(1)].map((some) =>
    scene.start({ STREAMS: some.join() }),
  );
  await scene.untilStored(10_000);
  await Promise.all(workers.map(({ stop }) => stop()));
  assert.equal((await scene.summary(10_000)).whole, 10_000);
  assert.deepEqual(
    workers.map(({ printed }) => printed.match(/^rows [\d,]+\d/gm).at(-1)),
    ['rows 6,000', 'rows 4,000'],
  );
});

test('an entry with no time stops it with a line that names the entry, after what came before', async (t) => {
  const scene = await setUp(t, { backlog: 1 });
  const id = await redis.xadd(scene.streams[0], '*', 'body', 'no time');
  const worker = scene.start({ STREAMS: scene.streams[0] });
  assert.deepEqual(await worker.ended, [1, null]);
  assert.match(worker.printed, new RegExp(`^ingest: entry ${id} of ${scene.streams[0]} needs a time`, 'm'));
  assert.equal((await scene.summary(1)).whole, 1);
});

test('the demo says what to install', () => {
  const { status, stderr } = spawnSync(process.execPath, ['--import', 'tsx', 'demo/main.ts'], {
    env: { PATH: '' },
    encoding: 'utf8',
  });
  assert.deepEqual(
    [status, stderr],
    [
      1,
      'redis-server was not found: install it (on Debian, apt-get install redis-server), or set REDIS_URL\n',
    ],
  );
});
