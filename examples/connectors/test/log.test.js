import assert from 'node:assert/strict';
import { test } from 'node:test';
import { tap } from 'rxjs';
import { testBound, testBroker, testLeaving } from './support/checks.js';
import { assertFatal, testPolicy } from './support/policy.js';
import { assertWholeAndInOrder, messageOf, run, scratchFile, settled, until, upTo } from './support/scene.js';
import { client, createStream, LOST, manager, server } from './support/streams.js';

async function setUp(_, count) {
  const name = await createStream(count);
  const taken = async () => (await manager.consumers.list(name).next())[0].delivered.stream_seq;
  return {
    recipe: 'log',
    drains: true,
    url: server.url,
    name,
    taken,
    publish: (text) => client.publish(name, text),
  };
}

testBound(setUp, {
  bound: 132,
  count: 1000,
  unpaused: ['concurrency: 32,', 'concurrency: 32, prefetch: 1e6,'],
});
testLeaving(setUp, { connectingCanBeAborted: false });
testBroker(setUp, { cause: LOST });
testPolicy(setUp);

test('no offset is committed past a record that is not written, and the next run starts there', async (t) => {
  const settings = { ...(await setUp(t, 100)), file: scratchFile(t) };
  const commits = [];
  const first = await run(t, settings, { pausesAt: 40, through: tap((offset) => commits.push(offset)) });
  await until(() => first.isPaused && commits.at(-1) >= 40);
  assert.equal(await settled(() => commits.at(-1)), 40);
  first.leave();
  const second = await run(t, settings);
  await until(() => second.written.length === 60);
  assert.equal(Math.min(...second.numbers()), 40);
});

test('a commit that fails during a slow write is tried again, and no second run starts', async (t) => {
  let commits = 0;
  const beforeCommit = () => ++commits <= 5 && Promise.reject(new Error('no quorum'));
  const offsets = [];
  const settings = { ...(await setUp(t, 100)), file: scratchFile(t), beforeCommit };
  const seen = await run(t, settings, { pausesAt: 40, through: tap((offset) => offsets.push(offset)) });
  await until(() => offsets.at(-1) === 40);
  seen.resume();
  await until(() => offsets.at(-1) === 100);
  assert.deepEqual([seen.failures.length, seen.written.length, seen.end], [5, 100, undefined]);
  assertWholeAndInOrder(seen.written, 100);
});

test('nor does one that fails during a stop end the run before its writes', async (t) => {
  const beforeCommit = () => Promise.reject(new Error('no quorum'));
  const seen = await run(
    t,
    { ...(await setUp(t, 100)), file: scratchFile(t), beforeCommit },
    { pausesAt: 40 },
  );
  await until(() => seen.isPaused && seen.failures.length > 0);
  seen.stop();
  assert.equal(await settled(() => seen.end), undefined);
  seen.resume();
  await until(() => seen.end === 'complete');
});

async function makeAnew({ name, publish }, count) {
  await manager.streams.delete(name);
  await manager.streams.add({ name, subjects: [name] });
  for (const n of upTo(count)) await publish(messageOf(n));
}

for (const [what, change, message, written = []] of [
  [
    'trimmed past the offset',
    ({ name }) => manager.streams.purge(name, { seq: 16 }),
    /^Records 11 to 15 are gone/,
  ],
  ['emptied', ({ name }) => manager.streams.purge(name), /^Records 11 to 20 are gone/],
  [
    'with a record deleted',
    ({ name }) => manager.streams.deleteMessage(name, 12),
    /^Records 12 to 12 are gone/,
    [10],
  ],
  ['made anew, and shorter', (settings) => makeAnew(settings, 3), /is not the log that was read up to 10/],
  ['made anew, and longer', (settings) => makeAnew(settings, 30), /is not the log that was read up to 10/],
]) {
  test(`a log ${what} is an error that names the gap`, async (t) => {
    const settings = { ...(await setUp(t, 10)), file: scratchFile(t) };
    const first = await run(t, settings);
    await until(() => first.written.length === 10);
    first.stop();
    await until(() => first.end);
    for (let n = 10; n < 20; n++) await settings.publish(messageOf(n));
    await change(settings);
    assert.deepEqual((await assertFatal(t, settings, message)).numbers(), written);
  });
}

test('a first run starts at the oldest record that is left', async (t) => {
  const settings = { ...(await setUp(t, 10)), file: scratchFile(t) };
  await manager.streams.purge(settings.name, { seq: 8 });
  const seen = await run(t, settings);
  await until(() => seen.written.length === 3);
  assert.deepEqual(seen.numbers().sort(), [7, 8, 9]);
});
