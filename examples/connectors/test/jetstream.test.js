import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { testBound, testBroker, testLeaving } from './support/checks.js';
import { assertFatal, testPolicy } from './support/policy.js';
import { assertWholeAndInOrder, messageOf, run, settled, until } from './support/scene.js';
import { startNats } from './support/servers.js';
import { client, createStream, LOST, manager, server } from './support/streams.js';

const ACK_WAIT = 1000;

async function setUp(_, count, config = {}) {
  const name = await createStream(count);
  await manager.consumers.add(name, {
    durable_name: 'writer',
    ack_policy: 'explicit',
    ack_wait: ACK_WAIT * 1e6,
    ...config,
  });
  const info = () => manager.consumers.info(name, 'writer');
  return {
    recipe: 'jetstream',
    drains: true,
    publish: (text) => client.publish(name, text),
    url: server.url,
    name,
    info,
    taken: async () => count - (await info()).num_pending,
  };
}

testBound(setUp, { bound: 64, count: 1000, unpaused: ['readAhead: 24', 'readAhead: 1e6, prefetch: 1e6'] });
testLeaving(setUp, { connectingCanBeAborted: false });
testBroker(setUp, {
  cause: LOST,
});

testPolicy(setUp);

for (const [setting, config] of [
  ['backoff', { backoff: [1e9, 5e9], max_deliver: 10 }],
  ['max_deliver', { max_deliver: 10 }],
  ['ack_policy all', { ack_policy: 'all' }],
  ['headers_only', { headers_only: true }],
  ['a filter', { filter_subject: '*' }],
]) {
  test(`a consumer with ${setting} is refused, and nothing is taken`, async (t) => {
    const settings = await setUp(t, 5, config);
    await assertFatal(t, settings, new RegExp(`writer must not have ${setting}$`));
    assert.equal(await settings.taken(), 0);
  });
}

for (const [what, isWritten] of [
  ['unread', true],
  ['unacknowledged', false],
]) {
  test(`${what} messages that the stream's limit has dropped are an error`, async (t) => {
    const settings = await setUp(t, 10);
    const before = ({ n }) => n >= 5 && !isWritten && Promise.reject(new Error('disk full'));
    const first = await run(t, settings, { before });
    await until(() => first.written.length === (isWritten ? 10 : 5));
    first.stop();
    await until(() => first.end);
    for (let n = 10; n < 20; n++) await settings.publish(messageOf(n));
    await manager.streams.update(settings.name, { max_msgs: 5 });
    const second = await assertFatal(
      t,
      settings,
      isWritten ? /^Messages 11 to 15 are gone/ : /^Messages (6|11) to 15 are gone/,
    );
    assert.deepEqual(second.written, []);
  });
}

test('what is dropped before the first delivery goes unseen, as its page admits', async (t) => {
  const settings = await setUp(t, 12);
  await manager.streams.update(settings.name, { max_msgs: 5 });
  const seen = await run(t, settings);
  await until(() => seen.written.length === 5);
  assert.equal(seen.end, undefined);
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
      const seen = await run(t, { recipe: 'jetstream', url, name: 'missing' });
      await until(() => seen.end);
      ends.push(seen.end.message);
    }
    assert.match(ends.join(), /not found,.*Authorization/i);
  });
}

test('writes that outlast ack_wait are not repeated, and all is acknowledged in the end', async (t) => {
  const settings = await setUp(t, 30);
  const seen = await run(t, settings, { pausesAt: 25 });
  await until(async () => (await settings.info()).num_redelivered > 0);
  await sleep(ACK_WAIT);
  seen.resume();
  await until(async () => (await settings.info()).num_ack_pending === 0);
  assert.equal(await settled(() => seen.written.length), 30);
  assertWholeAndInOrder(seen.written, 30);
});

test('a message that goes to another reader is an error, not a gap', async (t) => {
  const settings = await setUp(t, 200);
  const seen = await run(t, settings, { pausesAt: 0 });
  await until(() => seen.isPaused);
  await (await client.consumers.get(settings.name, 'writer')).next();
  await client.publish(settings.name, messageOf(200));
  seen.resume();
  await until(() => seen.end);
  assert.equal(seen.end.message, 'Someone else is reading writer');
});

test('a missing server gets a message that says how to install it', () =>
  assert.rejects(startNats({ folders: [] }), /apt-get install nats-server/));

test('a write that outlasts the heartbeats of its page is no failure', async (t) => {
  const seen = await run(t, await setUp(t, 300), { pausesAt: 10 });
  await until(() => seen.isPaused);
  await sleep(11_000);
  seen.resume();
  await until(() => seen.written.length >= 300 || seen.end);
  assert.deepEqual([seen.written.length, seen.end], [300, undefined]);
});
