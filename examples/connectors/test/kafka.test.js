import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { after, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { RdKafka } from '@confluentinc/kafka-javascript';
import kafkajs from 'kafkajs';
import { reconnect } from '../src/policy';
import { EAGER } from './support/checks.js';
import { addCommitMarker } from './support/commitMarker.js';
import { SESSION, startKafka } from './support/kafka.js';
import { assertFatal, testPolicy } from './support/policy.js';
import {
  assertWholeAndInOrder,
  countDistinct,
  messageOf,
  plantedIn,
  run,
  scratchFile,
  settled,
  spawnChild,
  until,
  upTo,
  writtenTo,
} from './support/scene.js';

const { brokers, isMock, stop } = await startKafka();
// Another client than the recipe's sets up and looks on.
const kafka = new kafkajs.Kafka({ brokers, logLevel: kafkajs.logLevel.NOTHING, connectionTimeout: 5000 });
const [admin, producer] = [
  kafka.admin(),
  kafka.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner }),
];
await Promise.all([admin.connect(), producer.connect()]);
const [topics, closings] = [[], []];
after(async () => {
  // A client whose last commit gets no answer would hold the process.
  await Promise.all(closings);
  if (!isMock) await admin.deleteTopics({ topics });
  await Promise.all([admin.disconnect(), producer.disconnect()]).finally(stop);
});

const partitionOf = (n) => JSON.parse(messageOf(n)).key % 4;

/** A topic of four partitions, and a group of the same name. The mock makes such topics by itself. */
async function setUp(t, count, size = 0) {
  const name = `more-rxjs-test-${randomUUID()}`;
  topics.push(name);
  if (!isMock) await admin.createTopics({ topics: [{ topic: name, numPartitions: 4 }] });
  const send = (messages) => producer.send({ topic: name, messages });
  async function add(from, to, size) {
    for (; from < to; from += 100) {
      const numbers = upTo(Math.min(100, to - from)).map((i) => from + i);
      await send(numbers.map((n) => ({ partition: partitionOf(n), value: messageOf(n, size) })));
    }
  }
  await add(0, count, size);
  const publish = (value) => send([{ partition: 0, value }]);
  return { recipe: 'kafka', drains: true, brokers, name, file: scratchFile(t), add, publish, send };
}

/** kcat has every codec, and would complain if it had to do without. */
function produce(brokers, name, numbers, codec = 'none') {
  const args = ['-P', '-b', brokers.join(), '-t', name, '-p', '0', '-X', `compression.codec=${codec}`];
  const { status, stderr } = spawnSync('kcat', args, {
    input: numbers.map((n) => messageOf(n, 200)).join('\n'),
  });
  assert.deepEqual([status, String(stderr)], [0, '']);
}

/** The recipe's consumers, by group. */
const consumers = new Map();
const { subscribe } = RdKafka.KafkaConsumer.prototype;
RdKafka.KafkaConsumer.prototype.subscribe = function (topics) {
  consumers.set(topics[0], this);
  closings.push(once(this, 'disconnected'));
  return subscribe.call(this, topics);
};

/** The numbers of all records before the group's committed offsets. */
async function committed({ name }, count) {
  const [{ partitions }] = await admin.fetchOffsets({ groupId: name, topics: [name] });
  return partitions.flatMap(({ partition, offset }) =>
    upTo(count)
      .filter((n) => partitionOf(n) === partition)
      .slice(0, Math.max(Number(offset), 0)),
  );
}

/** Waits for `condition`, and checks all the while that no offset is committed before its write. */
const watching = (settings, count, written) => (condition) =>
  until(async () => {
    const numbers = await committed(settings, count);
    const stored = new Set(written().map(({ n }) => n));
    assert.deepEqual(
      numbers.filter((n) => !stored.has(n)),
      [],
      'offsets were committed before their writes',
    );
    await sleep(150);
    return condition(numbers.length);
  });

describe('Kafka', { concurrency: 4 }, () => {
  // Offsets are stored in the order of reading, across partitions. So fewer than 32 writes may be left uncommitted.
  function acknowledgedBy({ emitted, written }) {
    assert.ok(written.length - emitted.length < 32);
    return emitted.map(({ value }) => JSON.parse(value).n);
  }
  testPolicy(async (t, count) => ({ ...(await setUp(t, count)), acknowledgedBy }));

  const COUNT = 2400;
  for (const [event, disturb] of [
    ['a rebalance', () => {}],
    ['SIGTERM', (child) => (child.terminate(), child.exitsByItself())],
    ['kill -9', (child) => child.kill()],
  ]) {
    test(`of two processes in a group, under ${event}, all is written in order and nothing committed early`, async (t) => {
      const settings = { ...(await setUp(t, COUNT / 2)), slowness: 25 };
      const written = () => writtenTo(settings.file);
      const when = watching(settings, COUNT, written);
      const first = spawnChild(t, settings);
      await when(() => written().length > 50);
      spawnChild(t, settings);
      const writers = () => new Set(written().map(({ pid }) => pid)).size;
      // Records keep coming, so that both have work however long the rebalance takes.
      let added = COUNT / 2;
      await when(async () => (await settings.add(added, (added += 4)), writers() === 2));
      await settings.add(added, COUNT);
      const before = written().length;
      await when(() => written().length > before + 30);
      await disturb(first);
      assert.ok(countDistinct(written()) < COUNT, 'it was disturbed too late');
      await when((done) => done === COUNT);
      assertWholeAndInOrder(written(), COUNT);
    });
  }

  async function checkHangingWrite(t, change) {
    const settings = await setUp(t, 200);
    const source = change && plantedIn(t, 'kafka', ...change);
    const child = spawnChild(t, { ...settings, source, hangsAt: 151 });
    const when = watching(settings, 200, () => writtenTo(settings.file));
    await when((done) => writtenTo(settings.file).length > 0 && done > 0);
    await settled(() => writtenTo(settings.file).length);
    await sleep(1500);
    await when(() => true);
    child.terminate();
    await child.exitsByItself();
    assert.ok((await committed(settings, 200)).includes(151), 'the stop did not wait and commit');
  }

  test('nothing is committed past a write that hangs, and SIGTERM waits for it', (t) => checkHangingWrite(t));

  const UNORDERED = `concurrentMap, pull } from 'more-rxjs';
    const orderedMap = (job, options) => concurrentMap(job, { concurrency: 1, ...options });`;
  for (const [what, change] of [
    ['before the write', EAGER],
    ['out of order', ['kafka', "orderedMap, pull } from 'more-rxjs';", UNORDERED]],
  ]) {
    test(`that check fails if an offset is stored ${what}`, (t) =>
      assert.rejects(checkHangingWrite(t, change), { message: /^offsets were committed before/ }));
  }

  test('a write that outlasts the session keeps its partition, and nothing more is fetched meanwhile', async (t) => {
    const settings = await setUp(t, 4000, 1000);
    const config = {
      'queued.max.messages.kbytes': 200,
      'fetch.queue.backoff.ms': 10,
      'statistics.interval.ms': 500,
    };
    let [running, most] = [0, 0];
    const before = async () => {
      most = Math.max(most, ++running);
      await sleep(0);
      running--;
    };
    const seen = await run(t, { ...settings, config }, { pausesAt: 20, before });
    await until(() => seen.isPaused);
    await sleep(SESSION + 2000);
    // The client reports only when it is polled, so this is the last report of the pause.
    const reports = [];
    consumers.get(settings.name).on('event.stats', ({ message }) => reports.push(JSON.parse(message)));
    const resumedAt = Date.now() / 1000;
    seen.resume();
    await watching(settings, 4000, () => seen.written)((done) => done === 4000);
    const fetched = reports.findLast(({ time }) => time < resumedAt - 2).rx_bytes;
    assert.ok(fetched < 1_000_000, `${fetched} bytes of 4 MB were fetched`);
    assert.deepEqual([seen.written.length, most > 1 && most <= 32], [4000, true]);
    assertWholeAndInOrder(seen.written, 4000);
  });

  for (const [what, before] of [
    ['hangs', () => {}],
    ['keeps failing', ({ n }, isDown) => n >= 20 && isDown && Promise.reject(new Error('disk full'))],
  ]) {
    test(`after a write that ${what} outlasts max.poll.interval.ms, no further write starts until it has joined again`, async (t) => {
      const settings = { ...(await setUp(t, 300)), config: { 'max.poll.interval.ms': SESSION } };
      const [errors, startedWhenLost] = [[], []];
      const seen = await run(t, settings, {
        pausesAt: what === 'hangs' ? 20 : Infinity,
        before(message) {
          if (consumers.get(settings.name).assignmentLost()) startedWhenLost.push(message.n);
          return before(message, errors.length === 0);
        },
        through: reconnect({ backOff: (error) => (errors.push(error.message), 100) }),
      });
      await until(() => seen.isPaused || errors.length > 0);
      if (seen.isPaused) await until(() => consumers.get(settings.name).assignmentLost());
      seen.resume();
      await watching(settings, 300, () => seen.written)((done) => done === 300);
      assert.deepEqual(startedWhenLost, []);
      assert.match(errors[0], /Partitions were lost|Maximum application poll interval/);
      assertWholeAndInOrder(seen.written, 300);
    });
  }

  test('once a rebalance has revoked its partitions, it starts no write, and hands over after those under way', async (t) => {
    const settings = await setUp(t, 8);
    const [started, events] = [[], []];
    const first = await run(t, settings, { pausesAt: 0, before: ({ n }) => started.push(n) });
    await until(() => first.isPaused);
    // Three records have the key 0, so two wait behind a write.
    const underWay = await settled(() => started.length);
    consumers.get(settings.name).on('rebalance', () => events.push(started.length));
    const second = await run(t, settings);
    await until(() => events.length > 0);
    await sleep(1500);
    assert.deepEqual(second.written, []);
    first.resume();
    await until(() => events.length > 1);
    assert.deepEqual([underWay, events[1]], [6, 6]);
    await until(() => countDistinct([...first.written, ...second.written]) === 8);
  });

  test('every codec is read', async (t) => {
    const settings = await setUp(t, 0);
    const codecs = ['none', 'gzip', 'snappy', 'lz4', 'zstd'];
    codecs.forEach((codec, i) =>
      produce(
        brokers,
        settings.name,
        upTo(40).map((n) => 40 * i + n),
        codec,
      ),
    );
    const seen = await run(t, settings);
    await until(() => seen.written.length === 200);
    assertWholeAndInOrder(seen.written, 200);
  });

  test('a tombstone comes with a value of null', async (t) => {
    const settings = await setUp(t, 0);
    await settings.send([{ partition: 0, key: '0', value: null }]);
    const seen = await run(t, settings);
    await watching(settings, 1, () => seen.written)((done) => done === 1);
    assert.deepEqual(seen.written, [{ n: 0, key: 'deleted' }]);
  });

  test('a fifth process, which gets no partition, waits and can be stopped', async (t) => {
    const settings = await setUp(t, 0);
    await settings.publish(messageOf(0));
    const [runs, members] = [[], new Set()];
    while (runs.length < 5) {
      runs.push(await run(t, settings));
      await until(() => consumers.has(settings.name));
      members.add(consumers.get(settings.name));
      consumers.delete(settings.name);
    }
    const counts = () => [...members].map((member) => member.assignments().length);
    await until(() => counts().sort().join('') === '01111');
    runs.forEach((one) => one.stop());
    await until(() => runs.every(({ end }) => end));
    assert.deepEqual(new Set(runs.map(({ end }) => end)), new Set(['complete']));
  });

  async function withOwnBroker(t) {
    const own = await startKafka('');
    produce(own.brokers, 'own', upTo(2000));
    t.after(own.stop);
    return { ...own, recipe: 'kafka', drains: true, name: 'own', file: scratchFile(t) };
  }

  test('a stop while the broker is down ends the process', async (t) => {
    const { signal, ...settings } = await withOwnBroker(t);
    const child = spawnChild(t, { ...settings, slowness: 25 });
    await until(() => writtenTo(settings.file).length > 20);
    signal('SIGKILL');
    child.terminate();
    await child.exitsByItself();
  });

  test('a stop while it is silent completes, and the client closes when the broker is back', async (t) => {
    const { signal, ...settings } = await withOwnBroker(t);
    const seen = await run(t, settings, { before: () => sleep(25) });
    await until(() => seen.written.length > 20);
    const closed = once(consumers.get('own'), 'disconnected');
    signal('SIGSTOP');
    seen.stop();
    await until(() => seen.end).finally(() => signal('SIGCONT'));
    assert.equal(seen.end, 'complete');
    await closed;
  });

  /** Reads so many records, and stops when it has been idle for a while. */
  async function readAndStop(t, settings, count) {
    const seen = await run(t, settings);
    await until(() => seen.written.length === count);
    await settled(() => seen.written.length);
    seen.stop();
    await until(() => seen.end);
  }

  for (const [where, backlog] of [
    ['', 0],
    [', also behind the records of other partitions', 3000],
  ]) {
    test(`records that are gone before the group has read them are an error, at each try${where}`, async (t) => {
      const settings = await setUp(t, 20);
      await readAndStop(t, settings, 20);
      await settings.add(20, 20 + backlog);
      // The mock keeps about 5 MB of a partition.
      for (let n = 0; n < 16; n++) await settings.send([{ partition: 3, value: messageOf(-1, 500_000) }]);
      if (!isMock)
        await admin.deleteTopicRecords({
          topic: settings.name,
          partitions: [{ partition: 3, offset: '10' }],
        });
      for (let tries = 0; tries < 2; tries++) {
        const seen = await assertFatal(t, settings, /^Unread records are gone from .*partition 3$/);
        assert.ok(!seen.numbers().includes(-1));
      }
    });
  }

  test(
    "a topic that was read up to a transaction's marker, and then trimmed, has no gap",
    { skip: !isMock },
    async (t) => {
      const settings = await setUp(t, 0);
      await settings.publish(messageOf(0, 3e6));
      await addCommitMarker(brokers[0], settings.name);
      await readAndStop(t, settings, 1);
      // The mock keeps 5 MB. The first of these pushes out the record, and the second the marker.
      await settings.publish(messageOf(3, 3e6));
      await settings.publish(messageOf(6, 5 * 2 ** 20 - 3e6 - 230));
      const { low } = (await admin.fetchTopicOffsets(settings.name)).find(({ partition }) => partition === 0);
      const seen = await run(t, settings);
      await until(() => seen.written.length === 2 || seen.end);
      assert.deepEqual([low, seen.numbers(), seen.end], ['2', [3, 6], undefined]);
    },
  );

  for (const config of [
    { 'group.protocol': 'consumer' },
    { 'partition.assignment.strategy': 'cooperative-sticky' },
  ]) {
    test(`it sets the protocol that it relies on, in place of ${Object.values(config)}`, async (t) => {
      const seen = await run(t, { ...(await setUp(t, 20)), config });
      await until(() => seen.written.length === 20 || seen.end);
      assert.deepEqual([seen.written.length, seen.end], [20, undefined]);
    });
  }

  // If each took a thread for its wait, the busy one would get four records a second, and never be done in time.
  test('four idle topics do not hold up a busy one', async (t) => {
    for (let idle = 0; idle < 4; idle++) {
      const seen = await run(t, await setUp(t, 1));
      await until(() => seen.written.length === 1);
    }
    const seen = await run(t, await setUp(t, 2000));
    await until(() => seen.written.length === 2000);
    assertWholeAndInOrder(seen.written, 2000);
  });
});
