import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { testBound, testBroker, testLeaving } from './support/checks.js';
import { assertWholeAndInOrder, messageOf, run, settled, until } from './support/scene.js';
import { startNats } from './support/servers.js';
import { client, createStream, LOST, manager, server } from './support/streams.js';

const ACK_WAIT = 1000;

async function setUp(_, count) {
  const name = await createStream(count);
  await manager.consumers.add(name, {
    durable_name: 'writer',
    ack_policy: 'explicit',
    ack_wait: ACK_WAIT * 1e6,
  });
  const info = () => manager.consumers.info(name, 'writer');
  return {
    recipe: 'jetstream',
    url: server.url,
    name,
    info,
    taken: async () => count - (await info()).num_pending,
  };
}

testBound(setUp, { bound: 64, count: 1000, unpaused: ['consumer), { valve })', 'consumer))'] });
testLeaving(setUp, { connectingCanBeAborted: false });
testBroker(setUp, {
  eager: ['await write(message);\n    message.ack();', 'message.ack();\n    await write(message);'],
  cause: LOST,
});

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
  assert.rejects(startNats([]), /apt-get install nats-server/));
