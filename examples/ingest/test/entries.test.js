// Entries that can never be stored, and entries that are gone.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { feed } from '../demo/feed';
import { GROUP } from '../src/broker';
import { readNew } from '../src/pages';
import { oneStream, pool, redis, setUp, untilBlocked, untilPrinted, warningsOf } from './scene.js';

for (const [title, fields, cause] of [
  ['a NUL byte', ['time', '1', 'body', 'a\0b'], /NUL byte/],
  ['bytes that are not UTF-8', ['time', '1', 'body', Buffer.of(0x63, 0xe9)], /not valid UTF-8/],
  ['no time', ['body', 'x'], /needs a time/],
  ['no body', ['time', '1'], /needs a body/],
  [
    'a body that the table refuses',
    ['time', '1', 'body', 'forbidden'],
    /PostgreSQL refuses it: .* violates check/,
  ],
]) {
  test(`an entry with ${title} is set aside, whole, and the others are stored`, async (t) => {
    const scene = await oneStream(t);
    await pool.query(`ALTER TABLE ${scene.table} ADD CHECK (body <> 'forbidden')`);
    const good = ['before', '\ufeff"\\ \ufffd €', 'after'];
    await scene.add(good[0]);
    const id = await redis.xadd(scene.stream, '*', ...fields);
    for (const body of good.slice(1)) await scene.add(body);

    const worker = scene.start();
    await scene.untilStored(3);
    assert.deepEqual(await worker.stop(), [0, null]);
    const [reject, ...others] = await scene.rejects();
    assert.deepEqual(
      [reject.stream, reject.id, reject.fields, others],
      [scene.stream, id, fields.map((field) => Buffer.from(field)), []],
    );
    assert.match(reject.cause, cause);
    assert.match(
      worker.printed,
      new RegExp(`warning: ${scene.stream}: entry ${id} is set aside in ${scene.table}_rejected`),
    );
    assert.deepEqual([await scene.bodies(), await scene.unacknowledged([scene.stream])], [good, [0]]);
  });
}

test('a reject in the middle of one stream of several stops none of them', async (t) => {
  const scene = await setUp(t, { backlog: 400 });
  const id = await redis.xadd(scene.streams[1], '*', 'body', 'no time');
  await feed(redis, scene.streams, 400, 400);

  const worker = scene.start();
  await scene.untilStored(800);
  assert.deepEqual(await worker.stop(), [0, null]);
  assert.deepEqual(await scene.summary(800), { rows: 800, whole: 800, disordered: 0 });
  assert.deepEqual(
    [(await scene.rejects()).map((reject) => reject.id), await scene.unacknowledged()],
    [[id], [0, 0, 0, 0]],
  );
});

test('entries that are trimmed before they are read get one warning, and those trimmed after get none', async (t) => {
  const scene = await oneStream(t);
  /** Runs a worker until `count` rows are stored, and returns its warnings. */
  const warningsUpTo = async (count) => {
    await untilBlocked(0);
    const worker = scene.start();
    await scene.untilStored(count);
    await untilBlocked(1);
    await worker.stop();
    return (worker.printed.match(/^warning.*/gm) ?? []).map((line) => line.replace(/\d+-\d+/, 'ID'));
  };
  const trimmed = (count) => [
    `warning: ${scene.stream}: up to ${count} entries after ID were trimmed before they were stored`,
  ];
  const addAndTrim = async (bodies, kept) => {
    for (const body of bodies) await scene.add(body);
    await redis.xtrim(scene.stream, 'MAXLEN', kept);
  };

  await addAndTrim('ab', 1);
  assert.deepEqual(await warningsUpTo(1), trimmed(1));
  await addAndTrim('cdefg', 2);
  assert.deepEqual(await warningsUpTo(3), trimmed(3));
  await addAndTrim('hi', 2);
  assert.deepEqual(await warningsUpTo(5), []);
  await addAndTrim('jk', 0);
  assert.deepEqual(await warningsUpTo(5), trimmed(2));
  await addAndTrim('l', 1);
  assert.deepEqual(await warningsUpTo(6), []);
  assert.deepEqual(await scene.bodies(), [...'bfghil']);
});

test('so does a trim while it runs, and an entry that is deleted', async (t) => {
  const scene = await oneStream(t);
  await scene.add('a');
  const worker = scene.start();
  await scene.untilStored(1);
  const entry = (id) => [scene.stream, `9${'0'.repeat(13)}-${id}`, 'time', 9, 'body', id];
  await redis
    .multi()
    .xadd(...entry(1))
    .xadd(...entry(2))
    .xtrim(scene.stream, 'MAXLEN', 1)
    .exec();
  await untilPrinted(worker, new RegExp(`warning: ${scene.stream}: up to 1 entries`));
  await scene.untilStored(2);
  await redis
    .multi()
    .xadd(...entry(3))
    .xadd(...entry(4))
    .xdel(...entry(3).slice(0, 2))
    .exec();
  await untilPrinted(worker, /entry 90+-3, and perhaps others, was deleted/);
});

test('an unacknowledged entry that is trimmed is set aside, unless it had been stored', async (t) => {
  const scene = await oneStream(t);
  const ids = [await scene.add('stored'), await scene.add('lost')];
  await redis.xgroup('CREATE', scene.stream, GROUP, '0');
  await redis.xreadgroup('GROUP', GROUP, 'owner', 'STREAMS', scene.stream, '>');
  await pool.query(`INSERT INTO ${scene.table} VALUES (DEFAULT, $1, $2, 0, 'stored')`, [
    scene.stream,
    ids[0],
  ]);
  await scene.add('kept');
  await redis.xtrim(scene.stream, 'MAXLEN', 1);

  const worker = scene.start();
  await scene.untilStored(2);
  await worker.stop();
  assert.deepEqual(await scene.rejects(), [
    {
      stream: scene.stream,
      id: ids[1],
      cause: 'it was trimmed or deleted before it was stored',
      fields: null,
    },
  ]);
});

for (const after of [1, 1500]) {
  test(`an entry that is deleted before ${after} others gets one warning, and a later trim of stored ones none`, async (t) => {
    const scene = await oneStream(t);
    await scene.add('a');
    let worker = scene.start();
    await scene.untilStored(1);
    await worker.stop();
    await redis.xdel(scene.stream, await scene.add('deleted'));
    for (let i = 0; i < after; i++) await scene.add('b');

    worker = scene.start();
    await scene.untilStored(1 + after);
    await redis.xtrim(scene.stream, 'MAXLEN', 0);
    await scene.add('c');
    await scene.untilStored(2 + after);
    await worker.stop();
    assert.match(warningsOf(worker).join('\n'), /^warning: .* was deleted before it was stored$/);
  });
}

test('nor does a trim of entries that were read, while a deletion lies ahead or has made the count unknown', async (t) => {
  const { stream, add } = await oneStream(t);
  const ids = [];
  for (const body of 'abcdefg') ids.push(await add(body));
  await redis.xgroup('CREATE', stream, GROUP, '0');
  await redis.xdel(stream, ids[3]);
  const warn = t.mock.method(console, 'error', () => {});
  for (let cursor = '0-0'; cursor !== ids[6];) {
    [{ id: cursor }] = (await readNew(redis, stream, cursor, 1)).entries;
    await redis.xtrim(stream, 'MINID', ids[ids.indexOf(cursor) + 1] ?? cursor);
  }
  assert.deepEqual(
    warn.mock.calls.map((call) => call.arguments[0]),
    [`warning: ${stream}: entry ${ids[3]}, and perhaps others, was deleted before it was stored`],
  );
});

/** A stream of 200 entries, read in pages by hand. `warnings` are without their ids. */
async function byPages(t) {
  const { stream, add } = await oneStream(t);
  const ids = [];
  while (ids.length < 200) ids.push(await add('a'));
  await redis.xgroup('CREATE', stream, GROUP, '0');
  const warn = t.mock.method(console, 'error', () => {});
  const read = [];
  return {
    stream,
    ids,
    read,
    page: async (count) =>
      read.push(...(await readNew(redis, stream, read.at(-1)?.id ?? '0-0', count)).entries),
    warnings: () =>
      warn.mock.calls.map((call) =>
        call.arguments[0].replace(/^.*: |\d+-\d+/g, '').replace(/ before .*/, ''),
      ),
  };
}

// It is sent on the same connection, just before one of the commands of a read.
for (const [command, lost] of [
  ['callBuffer', 70],
  ['xlen', 60],
]) {
  test(`a trim in the middle of a read, before its ${command}, is reported once`, async (t) => {
    const { stream, page, read, warnings } = await byPages(t);
    await page(10);
    const send = redis[command].bind(redis);
    const trimFirst = (...args) => (redis.xtrim(stream, 'MAXLEN', 120), send(...args));
    t.mock.method(redis, command, trimFirst, { times: 1 });
    for (const count of [10, 10, 200, 1]) await page(count);
    assert.equal(read.length, 200 - lost);
    assert.deepEqual(warnings(), [`up to ${lost} entries after  were trimmed`]);
  });
}

for (const [moment, readFirst, lost] of [
  ['before', 10, 69],
  ['after', 30, 49],
]) {
  test(`a deletion, and a trim ${moment} it has been passed, are both reported`, async (t) => {
    const { stream, ids, page, read, warnings } = await byPages(t);
    await page(5);
    await redis.xdel(stream, ids[20]);
    await page(readFirst - 5);
    await redis.xtrim(stream, 'MAXLEN', 120);
    for (const count of [10, 200, 1]) await page(count);
    assert.equal(read.length, 199 - lost);
    assert.deepEqual(warnings(), [
      'entry , and perhaps others, was deleted',
      `up to ${lost} entries after  were trimmed`,
    ]);
  });
}

test('a trim while the count is unknown, as after a crash, is reported as possible', async (t) => {
  const { stream, ids, page, warnings } = await byPages(t);
  await page(10);
  await redis.xgroup('SETID', stream, GROUP, ids[9], 'ENTRIESREAD', -1);
  await redis.xtrim(stream, 'MAXLEN', 120);
  for (const count of [10, 200, 1]) await page(count);
  assert.deepEqual(warnings(), ['entries after  may have been trimmed']);
});

test('under seeded random trims and deletions, a warning comes if and only if an entry was lost', async (t) => {
  let seed = 1;
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  for (let round = 0; round < 40; round++) {
    const { stream, ids, page, read, warnings } = await byPages(t);
    for (let step = 0; step < 8; step++) {
      await page(1 + below(12));
      // Mostly what has been read, and sometimes a little more.
      const id = ids[Math.max(ids.indexOf(read.at(-1).id) + below(9) - 6, 0)];
      await (below(2) ? redis.xdel(stream, id) : redis.xtrim(stream, 'MINID', id));
    }
    await page(200);
    assert.equal(warnings().length > 0, read.length < 200, `round ${round}: ${warnings()}`);
    t.mock.restoreAll();
  }
});

test('a large old entry is not sent again at every poll', async (t) => {
  const scene = await oneStream(t);
  await scene.add('.'.repeat(500_000));
  scene.start();
  await scene.untilStored(1);
  await scene.add('a');
  await scene.untilStored(2);
  const sent = async () => Number(/total_net_output_bytes:(\d+)/.exec(await redis.info('stats'))[1]);
  const before = await sent();
  for (let i = 0; i < 10; i++) await scene.add('b').then(() => sleep(20));
  await scene.untilStored(12);
  assert.ok((await sent()) - before < 100_000);
});
