import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { feed } from '../demo/feed';
import { GROUP } from '../src/broker';
import { startProxy } from './proxy.js';
import { broker, database, redis, setUp, until, untilBlocked, untilPrinted } from './scene.js';

/** A scene whose workers reach both servers through proxies. */
async function behindProxies(t) {
  const scene = await setUp(t, { backlog: 0 });
  const [toRedis, toPostgres] = [await startProxy(t, broker.url), await startProxy(t, database.url)];
  const [stream] = scene.streams;
  return {
    ...scene,
    toRedis,
    toPostgres,
    stream,
    start: (settings) =>
      scene.start({ REDIS_URL: toRedis.url, DATABASE_URL: toPostgres.url, STREAMS: stream, ...settings }),
    add: (time) => redis.xadd(stream, '*', 'time', time, 'body', 'x'),
    times: async () => (await scene.rows()).map(({ time }) => Number(time)),
  };
}

test('an entry is not lost to a blocked read whose connection broke at one end', async (t) => {
  const scene = await behindProxies(t);
  scene.start({ TIMEOUT_MS: '600000' });
  await untilBlocked(1);
  scene.toRedis.cutNearEnds();
  await untilBlocked(2);
  await scene.add(0);
  await scene.untilStored(1);
  await scene.add(1);
  await scene.untilStored(2);
  assert.deepEqual(await scene.times(), [0, 1]);
});

test('nor to a read of a lost connection that reaches Redis late', async (t) => {
  const scene = await behindProxies(t);
  const { stream } = scene;
  scene.start();
  await untilBlocked(1);
  await redis
    .multi()
    .xadd(stream, '*', 'time', 0, 'body', 'x')
    .xreadgroup('GROUP', GROUP, 'owner', 'STREAMS', stream, '>')
    .xadd(stream, '*', 'time', 1, 'body', 'x')
    .exec();
  await scene.untilStored(2);
  assert.deepEqual(await scene.times(), [0, 1]);
});

for (const [server, proxy] of [
  ['PostgreSQL', 'toPostgres'],
  ['Redis', 'toRedis'],
]) {
  test(`when a ${server} connection goes silent, it times out, reconnects and goes on`, async (t) => {
    const scene = await behindProxies(t);
    const worker = scene.start({ TIMEOUT_MS: '1500' });
    await scene.add(0);
    await untilPrinted(worker, /rows 1,/);
    scene[proxy].silence();
    await scene.add(1);
    await untilPrinted(worker, /failed \(.*time(d )?out[^]*rows 2,/i);
    assert.deepEqual(await worker.stop(), [0, null]);
    assert.deepEqual([await scene.times(), await scene.unacknowledged([scene.stream])], [[0, 1], [0]]);
  });
}

test('SIGTERM ends it after STOP_TIMEOUT_MS, though a write hangs, and the next start stores the rest', async (t) => {
  const scene = await behindProxies(t);
  const worker = scene.start({ TIMEOUT_MS: '600000', STOP_TIMEOUT_MS: '500' });
  await untilBlocked(1);
  scene.toPostgres.freeze();
  await scene.add(0);
  await untilPending(scene);
  assert.deepEqual(await worker.stop(), [1, null]);
  assert.match(worker.printed, /^ingest: gave up saving after 500 ms/m);
  scene.start({ DATABASE_URL: database.url });
  await scene.untilStored(1);
});

async function untilPending(scene) {
  await until(async () => (await scene.unacknowledged([scene.stream]))[0] > 0);
  // It has taken the entry once it waits for the next.
  await untilBlocked(1);
}

test('through cuts, freezes, bad entries and kill -9, each good event is stored once and in order, and each bad one set aside', async (t) => {
  const [total, part] = [100_000, 10_000];
  const scene = await behindProxies(t);
  const { toRedis, toPostgres, streams } = scene;
  const bad = [];
  for (let from = 0; from < total; from += part) {
    await feed(redis, streams, part, from);
    for (const [i, body] of ['\0', Buffer.of(0xff)].entries()) {
      bad.push(`${streams[i]} ${await redis.xadd(streams[i], '*', 'time', from + part, 'body', body)}`);
    }
  }
  const start = () => scene.start({ STREAMS: streams.join(), TIMEOUT_MS: '2000' });
  let worker = start();
  // Longer than the timeout, and than the default MAX_IDLE_MS.
  const freeze = async (...proxies) => {
    proxies.forEach((proxy) => proxy.freeze());
    await sleep(4500);
    proxies.forEach((proxy) => proxy.restore());
  };
  const faults = [
    () => toRedis.cut(),
    () => toPostgres.cut(),
    () => freeze(toRedis),
    () => freeze(toPostgres),
    async () => {
      await worker.stop('SIGKILL');
      worker = start();
    },
    () => toRedis.cutNearEnds(),
    () => freeze(toRedis, toPostgres),
  ];
  for (const [i, fault] of faults.entries()) {
    await scene.untilStored((i + 1) * part);
    assert.ok((await scene.summary(0)).rows < total);
    await fault();
  }
  await scene.untilStored(total);
  await until(async () => (await scene.rejects()).length >= bad.length);
  assert.deepEqual(await worker.stop(), [0, null]);

  assert.deepEqual(await scene.times(), [...Array(total).keys()]);
  assert.equal((await scene.summary(total)).whole, total);
  assert.deepEqual((await scene.rejects()).map(({ stream, id }) => `${stream} ${id}`).sort(), bad.sort());
  assert.deepEqual(await scene.unacknowledged(), [0, 0, 0, 0]);
});
