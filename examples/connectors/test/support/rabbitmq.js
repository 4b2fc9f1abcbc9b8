import assert from 'node:assert/strict';
import { after, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from 'amqplib';
import { take } from 'rxjs';
import { reconnect } from '../../src/policy';
import { behindProxy, testBound, testBroker, testLeaving } from './checks.js';
import { testPolicy } from './policy.js';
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
} from './scene.js';
import { startRabbit } from './servers.js';

/** `folders` have the programs of that major `version`. */
export async function testRabbit(version, folders) {
  const server = await startRabbit(folders);
  let connection, channel;
  async function open() {
    connection = await connect(server.url);
    channel = await connection.createConfirmChannel();
  }
  await open();
  assert.equal(parseInt(connection.connection.serverProperties.version), version);
  after(() => connection.close().finally(server.stop));

  let queues = 0;
  async function setUp(_, count, settings = {}) {
    const name = `queue-${++queues}`;
    await channel.assertQueue(name, { arguments: settings });
    for (const n of upTo(count)) channel.sendToQueue(name, Buffer.from(messageOf(n)));
    await channel.waitForConfirms();
    const taken = async () => count - (await channel.checkQueue(name)).messageCount;
    const publish = (text) => (channel.sendToQueue(name, Buffer.from(text)), channel.waitForConfirms());
    return { recipe: 'rabbitmq', drains: true, url: `${server.url}?heartbeat=2`, name, taken, publish };
  }

  testBound(setUp, { bound: 100, count: 1000, unpaused: ['await channel.prefetch(UNACKNOWLEDGED);', ''] });
  testLeaving(setUp);
  testBroker(setUp, {
    cause: /ECONNRESET|EPIPE|Unexpected close|Heartbeat timeout/,
  });

  const QUORUM = { 'x-queue-type': 'quorum' };
  const ADVISED = { ...QUORUM, 'x-delivery-limit': 1_000_000_000 };

  describe('a classic queue', () => testPolicy(setUp));
  describe('a quorum queue, as the page advises', () => testPolicy((t, count) => setUp(t, count, ADVISED)));

  // Each version has a trap of its own.
  for (const [limit, kept] of [
    [version === 3 ? -1 : undefined, 0],
    [ADVISED['x-delivery-limit'], 1],
  ]) {
    test(`a quorum queue with a delivery limit of ${limit ?? 'the default'} has ${kept} of 1 left after 25 drops`, async (t) => {
      const given = await setUp(t, 1, { ...QUORUM, ...(limit && { 'x-delivery-limit': limit }) });
      const { proxy, settings } = await behindProxy(t, given);
      let drops = 0;
      function before() {
        if (proxy.accepted() > 25) return;
        drops = proxy.accepted();
        proxy.cut();
        throw new Error('down');
      }
      const seen = await run(t, settings, { before, through: reconnect(() => 10) });
      await until(() => drops > (limit === -1 ? 0 : 20));
      await settled(() => drops);
      await sleep(500);
      assert.deepEqual([seen.written.length, await given.taken()], [kept, 1]);
    });
  }

  for (const [type, settings] of [
    ['classic', {}],
    ['quorum', ADVISED],
  ]) {
    test(`a single active consumer of a ${type} queue is not replaced while a write fails, or runs on after a stop`, async (t) => {
      const queue = await setUp(t, 100, { ...settings, 'x-single-active-consumer': true });
      const before = ({ n }) => n === 1 && Promise.reject(new Error('disk full'));
      const first = await run(t, queue, { pausesAt: 2, before });
      await until(() => first.isPaused && first.failures.length > 3);
      const second = await run(t, queue);
      await sleep(500);
      first.leave();
      await sleep(1500);
      assert.deepEqual(second.written, []);
      first.resume();
      await until(() => countDistinct([...first.written, ...second.written]) === 100);
      assertWholeAndInOrder([...first.written, ...second.written], 100);
    });
  }

  test(
    "a write that outlasts the consumer's timeout ends it with that cause, and comes again",
    { skip: version === 3 && 'a queue has no timeout of its own before 3.12' },
    async (t) => {
      const settings = await setUp(t, 1, { ...QUORUM, 'x-consumer-timeout': 1000 });
      const seen = await run(t, settings, { pausesAt: 0 });
      await until(async () => seen.isPaused && (await settings.taken()) === 0);
      seen.resume();
      await until(() => seen.end);
      assert.match(seen.end.message, /timed out/);
    },
  );

  test('a connection that the server closes in good order ends it too', async (t) => {
    const seen = await run(t, await setUp(t, 1));
    await until(() => seen.written.length === 1);
    await connection.close();
    await server.control('close_all_connections', 'maintenance').finally(open);
    await until(() => seen.end);
    assert.match(seen.end.message, /CONNECTION.FORCED.*maintenance/);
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
    assert.equal(seen.end.message, `Cancelled: ${settings.name} is gone, or a write timed out`);
  });

  test('a missing server gets a message that says how to install it', () =>
    assert.rejects(startRabbit([]), /apt-get install rabbitmq-server/));
}
