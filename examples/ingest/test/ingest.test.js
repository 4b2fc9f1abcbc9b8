import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { feed } from '../demo/feed';
import { GROUP } from '../src/broker';
import { broker, finish, midway, pool, redis, setUp } from './scene.js';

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

test('a table of format 1, with entries stored, unacknowledged and unread, opens and resumes', async (t) => {
  const create = (_, table) =>
    pool.query(`CREATE TABLE ${table} (
      position bigint GENERATED ALWAYS AS IDENTITY, stream text, id text, time bigint NOT NULL, body text NOT NULL,
      PRIMARY KEY (stream, id))`);
  const scene = await setUp(t, { backlog: 0, create });
  const [stream] = scene.streams;
  await feed(redis, [stream, stream, stream], 3000, 0);
  await redis.xgroup('CREATE', stream, GROUP, '0');
  const [[, read]] = await redis.xreadgroup('GROUP', GROUP, 'owner', 'COUNT', 2500, 'STREAMS', stream, '>');
  await redis.xack(stream, GROUP, read[0][0]);
  for (const [id, [, time, , body]] of read.slice(0, 3)) {
    await pool.query(`INSERT INTO ${scene.table} VALUES (DEFAULT, $1, $2, $3, $4)`, [stream, id, time, body]);
  }
  const before = await scene.rows();

  const worker = scene.start({ STREAMS: stream });
  await scene.untilStored(3000);
  assert.deepEqual(await worker.stop(), [0, null]);
  const rows = await scene.rows();
  assert.deepEqual(rows.slice(0, 3), before);
  assert.deepEqual(
    rows.map(({ time }) => Number(time)),
    [...Array(3000).keys()],
  );
  assert.deepEqual([await scene.rejects(), await scene.unacknowledged([stream])], [[], [0]]);
});

for (const [database, cause] of [
  ['99', /^ingest: Redis refuses to read \S+: ERR DB index is out of range\n$/],
  ['one', /^ingest: REDIS_URL must end in a database number, got "one"\n$/],
]) {
  test(`with Redis database ${database}, which does not exist, it stops and says why`, async (t) => {
    const scene = await setUp(t, { backlog: 10 });
    const worker = scene.start({ REDIS_URL: `${broker.url}/${database}` });
    assert.deepEqual(await worker.ended, [1, null]);
    assert.match(worker.printed, cause);
    assert.deepEqual([await scene.rows(), await redis.xinfo('GROUPS', scene.streams[0])], [[], []]);
  });
}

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
