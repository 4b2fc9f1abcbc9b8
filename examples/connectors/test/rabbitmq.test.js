import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { connect } from 'amqplib';
import { take } from 'rxjs';
import { testBound, testBroker, testLeaving } from './support/checks.js';
import {
  assertWholeAndInOrder,
  countDistinct,
  messageOf,
  run,
  scratchFile,
  settled,
  spawnChild,
  until,
  upTo,
  writtenTo,
} from './support/scene.js';
import { startRabbit } from './support/servers.js';

const server = await startRabbit();
const connection = await connect(server.url);
const channel = await connection.createConfirmChannel();
after(() => connection.close().finally(server.stop));

let queues = 0;
async function setUp(_, count) {
  const name = `queue-${++queues}`;
  await channel.assertQueue(name);
  for (const n of upTo(count)) channel.sendToQueue(name, Buffer.from(messageOf(n)));
  await channel.waitForConfirms();
  const taken = async () => count - (await channel.checkQueue(name)).messageCount;
  return { recipe: 'rabbitmq', url: `${server.url}?heartbeat=2`, name, taken };
}

testBound(setUp, { bound: 100, count: 1000, unpaused: ['await channel.prefetch(UNACKNOWLEDGED);', ''] });
testLeaving(setUp);
testBroker(setUp, {
  eager: ['await write(message);\n    if (isLive()) ack();', 'ack();\n    await write(message);'],
  cause: /ECONNRESET|EPIPE|Unexpected close|Heartbeat timeout/,
});

test('of two processes on one queue, one is killed, and nothing is lost', async (t) => {
  const settings = await setUp(t, 0);
  const files = [scratchFile(t), scratchFile(t)];
  const [doomed] = files.map((file) => spawnChild(t, { ...settings, file }));
  await until(async () => (await channel.checkQueue(settings.name)).consumerCount === 2);
  for (const n of upTo(3000)) channel.sendToQueue(settings.name, Buffer.from(messageOf(n)));
  await until(() => files.every((file) => writtenTo(file).length > 100));
  await doomed.kill();
  assert.ok(countDistinct(files.flatMap(writtenTo)) < 3000, 'it was killed too late');
  await until(() => countDistinct(files.flatMap(writtenTo)) === 3000);
});

test('with a single active consumer, the second process takes over in order', async (t) => {
  const name = 'one-at-a-time';
  await channel.assertQueue(name, { arguments: { 'x-single-active-consumer': true } });
  const settings = { recipe: 'rabbitmq', url: server.url, name, file: scratchFile(t) };
  for (const n of upTo(1500)) channel.sendToQueue(name, Buffer.from(messageOf(n)));
  const first = spawnChild(t, { ...settings, hangsAt: 150 });
  await until(() => writtenTo(settings.file).length > 100);
  spawnChild(t, settings);
  await until(async () => (await channel.checkQueue(name)).consumerCount === 2);
  await first.kill();
  await until(() => countDistinct(writtenTo(settings.file)) === 1500);
  assertWholeAndInOrder(writtenTo(settings.file), 1500);
});

test('a stop sends the acknowledgements of what was written', async (t) => {
  const settings = await setUp(t, 50);
  const seen = await run(t, settings, { through: take(50) });
  await until(async () => seen.end && (await channel.checkQueue(settings.name)).consumerCount === 0);
  assert.equal(await settled(settings.taken), 50);
});

test('a queue that is deleted ends it', async (t) => {
  const settings = await setUp(t, 1);
  const seen = await run(t, settings);
  await until(() => seen.written.length === 1);
  await channel.deleteQueue(settings.name);
  await until(() => seen.end);
  assert.equal(seen.end.message, `The queue ${settings.name} is gone`);
});

test('a missing server gets a message that says how to install it', () =>
  assert.rejects(startRabbit([]), /apt-get install rabbitmq-server/));
