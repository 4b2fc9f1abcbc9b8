import assert from 'node:assert/strict';
import { after, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from 'amqplib';
import { take } from 'rxjs';
import { testBound, testBroker, testLeaving } from './checks.js';
import { assertFatal, testPolicy } from './policy.js';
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

const QUORUM = { 'x-queue-type': 'quorum' };
const ADVISED = { ...QUORUM, 'x-delivery-limit': 1_000_000_000 };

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
    // The recipe knows of these two by itself.
    const queueArguments = Object.fromEntries(
      Object.entries(settings).filter(([name]) => !(name in ADVISED)),
    );
    const publish = (text) => (channel.sendToQueue(name, Buffer.from(text)), channel.waitForConfirms());
    return {
      recipe: 'rabbitmq',
      drains: true,
      url: `${server.url}?heartbeat=2`,
      name,
      taken,
      publish,
      queueArguments,
    };
  }

  testBound(setUp, { bound: 100, count: 1000, unpaused: ['await channel.prefetch(UNACKNOWLEDGED);', ''] });
  testLeaving(setUp);
  testBroker(setUp, {
    cause: /ECONNRESET|EPIPE|Unexpected close|Heartbeat timeout/,
  });

  describe('a classic queue', () => testPolicy(setUp));
  describe('a quorum queue, as the page advises', () => testPolicy((t, count) => setUp(t, count, ADVISED)));

  /** Runs it so many times with writes that fail, and stops it cleanly each time. */
  async function failAndStop(t, settings, times) {
    for (let stops = 0; stops < times; stops++) {
      const seen = await run(t, settings, { before: () => Promise.reject(new Error('disk full')) });
      await until(() => seen.failures.length > 0 || seen.end);
      seen.stop();
      await until(() => seen.end);
    }
  }

  for (const [kind, settings] of [
    ['a classic queue', {}],
    ['a quorum queue with the defaults', QUORUM],
    ['one with a limit of -1', { ...QUORUM, 'x-delivery-limit': -1 }],
    ['one as the page advises', ADVISED],
  ]) {
    test(`${kind} loses nothing in 25 stops during failing writes`, async (t) => {
      const queue = await setUp(t, 300, settings);
      await failAndStop(t, queue, 25);
      assert.equal(await settled(queue.taken), 0);
    });
  }

  test('a queue that might drop messages is refused, with what to set', async (t) => {
    await assertFatal(t, await setUp(t, 1, QUORUM), /might drop messages.*"x-delivery-limit":1000000000/);
    const short = await setUp(t, 1, { 'x-max-length': 5 });
    await assertFatal(t, { ...short, queueArguments: {} }, /inequivalent arg 'x-max-length'/);
  });

  test('a quorum queue that a policy has made safe can be passed, as the page says', async (t) => {
    const queue = await setUp(t, 300, QUORUM);
    const policy = ['safe', `^${queue.name}$`, '{"delivery-limit":1000000000}', '--apply-to', 'queues'];
    await server.control('set_policy', ...policy);
    const settings = { ...queue, queueArguments: { 'x-delivery-limit': undefined } };
    await failAndStop(t, settings, 25);
    const seen = await run(t, settings);
    await until(() => seen.written.length === 300);
  });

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
      const settings = await setUp(t, 1, { ...ADVISED, 'x-consumer-timeout': 1000 });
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
    const queueArguments = { 'x-single-active-consumer': true };
    await channel.assertQueue(name, { arguments: queueArguments });
    const settings = { recipe: 'rabbitmq', url: server.url, name, queueArguments, file: scratchFile(t) };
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
