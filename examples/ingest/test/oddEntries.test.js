// Entries that are odd, but can be stored.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { oneStream, pool, redis, setUp, until, untilPrinted, warningsOf } from './scene.js';

test('an entry a year ahead is stored and named, and its partition goes on beside a busy one', async (t) => {
  const scene = await setUp(t, { backlog: 0 });
  const [odd, busy] = scene.streams;
  const add = (stream, time, body) => redis.xadd(stream, '*', 'time', time, 'body', body);
  const now = Date.now();
  const id = await add(odd, now + 365 * 86_400_000, 'ahead');
  await add(odd, now - 2, 'behind it');
  await add(busy, now - 1, 'busy');
  await add(odd, now, 'next');
  // With this limit, only a later entry of the other stream lets one go.
  const worker = scene.start({ STREAMS: `${odd},${busy}`, MAX_IDLE_MS: '600000' });
  await untilPrinted(worker, /rows 3,/);
  assert.deepEqual(
    (await scene.rows()).map(({ body }) => body),
    ['ahead', 'behind it', 'busy'],
  );
  assert.deepEqual(
    warningsOf(worker).map((warning) => warning.includes(`${odd}: the time of entry ${id}`)),
    [true],
  );
});

test('a time with a fraction is stored, and so is one in seconds, with one warning for each stream', async (t) => {
  const scene = await setUp(t, { backlog: 0 });
  const times = [
    ['1698008358911.0', '1698008358912.75'],
    ['1698008358', '1698008359'],
    ['1698008360.5', '1698008361'],
  ];
  for (const [i, some] of times.entries())
    for (const time of some) await redis.xadd(scene.streams[i], '*', 'time', time, 'body', 'x');
  const worker = scene.start({ MAX_IDLE_MS: '50' });
  await untilPrinted(worker, /rows 6,/);
  assert.deepEqual(
    (await scene.rows()).map(({ time }) => time).sort(),
    times
      .flat()
      .map((time) => time.split('.')[0])
      .sort(),
  );
  assert.deepEqual(
    warningsOf(worker)
      .map((warning) => /: (\S+): .* looks like seconds/.exec(warning)[1])
      .sort(),
    scene.streams.slice(1, 3),
  );
});

for (const small of [0, 3000]) {
  test(`600 entries of 500 kB, after ${small} small ones, pass under a heap of 128 MB`, async (t) => {
    const scene = await oneStream(t);
    await Promise.all(Array.from({ length: small }, () => scene.add('small')));
    for (let i = 0; i < 600; i++) await scene.add(Buffer.alloc(500_000, `${i} `));
    const worker = scene.start();
    await scene.untilStored(small + 600);
    await until(async () => (await scene.pending()) === 0);
    const { rows } = await pool.query(`
      SELECT sum(length(body))::int AS bytes, count(*) FILTER (WHERE time <> previous + 1)::int AS disordered
      FROM (SELECT *, lag(time) OVER (ORDER BY position) AS previous FROM ${scene.table}) rows`);
    assert.deepEqual(
      [rows, await worker.stop()],
      [[{ bytes: 5 * small + 300_000_000, disordered: 0 }], [0, null]],
    );
    assert.equal(/a page is over 16 MB/.test(worker.printed), small > 0);
  });
}
