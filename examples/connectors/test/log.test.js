import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { jetstream, jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { tap } from 'rxjs';
import { reconnect } from '../src/policy';
import { testBound, testBroker, testLeaving } from './support/checks.js';
import { assertFatal, testPolicy } from './support/policy.js';
import { assertWholeAndInOrder, messageOf, run, scratchFile, settled, until, upTo } from './support/scene.js';
import { startNats } from './support/servers.js';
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

/** Reads a log of ten records and stops. Returns the settings for a further run. */
async function readTen(t, given) {
  const settings = { ...given, file: scratchFile(t) };
  const first = await run(t, settings);
  await until(() => first.written.length === 10);
  first.stop();
  await until(() => first.end);
  return settings;
}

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
    const settings = await readTen(t, await setUp(t, 10));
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

test('a log whose record at the offset has been trimmed, and no later one, goes on', async (t) => {
  const settings = await readTen(t, await setUp(t, 10));
  await manager.streams.purge(settings.name);
  await settings.publish(messageOf(10));
  const seen = await run(t, settings);
  await until(() => seen.written.length > 0 || seen.end);
  assert.deepEqual([seen.numbers(), seen.end], [[10], undefined]);
});

test('a position that has only an offset is taken at its word', async (t) => {
  const settings = { ...(await setUp(t, 10)), file: scratchFile(t) };
  writeFileSync(`${settings.file}.offset`, JSON.stringify({ offset: 9, time: null }));
  const seen = await run(t, settings);
  await until(() => seen.written.length > 0 || seen.end);
  assert.deepEqual([seen.numbers(), seen.end], [[9], undefined]);
});

test('a log that is made anew during a run is an error too', async (t) => {
  const settings = { ...(await setUp(t, 10)), file: scratchFile(t) };
  const seen = await run(t, settings, { through: reconnect({ backOff: () => 10 }) });
  await until(() => seen.emitted.at(-1) === 10);
  await makeAnew(settings, 30);
  await until(() => seen.end);
  assert.match(seen.end.message, /is not the log that was read up to 10/);
  assert.equal(seen.written.length, 10);
});

test('restarts and an update, which change when the stream says it was created, are no gap', async (t) => {
  const [name, store] = ['restarted', join(dirname(scratchFile(t)), 'store')];
  /** Runs a server on the same data, for as long as `use` takes. */
  async function withServer(use) {
    const own = await startNats({ store });
    const nats = await connect({ servers: own.url });
    const streams = (await jetstreamManager(nats)).streams;
    const publish = (n) => jetstream(nats).publish(name, messageOf(n));
    return use({ url: own.url, streams, publish }).finally(() => nats.close().then(own.stop));
  }
  const [settings, created] = await withServer(async ({ url, streams, publish }) => {
    const info = await streams.add({ name, subjects: [name] });
    for (const n of upTo(10)) await publish(n);
    return [await readTen(t, { recipe: 'log', url, name }), info.created];
  });
  await withServer(({ streams }) => streams.update(name, { max_msgs: 1000 }));
  await withServer(async ({ url, streams, publish }) => {
    assert.notEqual((await streams.info(name)).created, created);
    await publish(10);
    const seen = await run(t, { ...settings, url });
    await until(() => seen.written.length > 0 || seen.end);
    assert.deepEqual([seen.numbers(), seen.end], [[10], undefined]);
  });
});

test('records that fail to be written, and expire during a stop, are an error', async (t) => {
  const settings = { ...(await setUp(t, 20)), file: scratchFile(t) };
  const first = await run(t, settings, {
    before: ({ n }) => n >= 10 && Promise.reject(new Error('disk full')),
  });
  await until(() => first.emitted.at(-1) === 10 && first.failures.length > 0);
  first.stop();
  await until(() => first.end);
  await manager.streams.update(settings.name, { max_age: 1e9, duplicate_window: 1e9 });
  await until(async () => (await manager.streams.info(settings.name)).state.messages === 0);
  await settings.publish(messageOf(20));
  assert.deepEqual((await assertFatal(t, settings, /^Records 11 to 20 are gone/)).written, []);
});

for (const [form, options, login] of [
  ['a password', ['--user', 'ann', '--pass', 'p@ss'], 'ann:p%40ss'],
  ['a token', ['--auth', 'secret'], 'secret'],
]) {
  test(`${form} in the URL is used`, async (t) => {
    const guarded = await startNats({ options });
    t.after(guarded.stop);
    const ends = [];
    for (const url of [guarded.url.replace('//', `//${login}@`), guarded.url]) {
      const seen = await run(t, { recipe: 'log', url, name: 'missing', file: scratchFile(t) });
      await until(() => seen.end);
      ends.push(seen.end.message);
    }
    assert.match(ends.join(), /not found,.*Authorization/i);
  });
}

test('a missing server gets a message that says how to install it', () =>
  assert.rejects(startNats({ folders: [] }), /apt-get install nats-server/));
