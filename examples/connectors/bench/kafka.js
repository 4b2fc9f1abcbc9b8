// Races the Kafka recipe against the client's own batched loop, on a mock broker. The writes take no time.
import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { RdKafka } from '@confluentinc/kafka-javascript';
import { noop } from 'rxjs';
import { consumeTopic } from '../src/kafka';
import { configOf, startKafka } from '../test/support/kafka.js';

const RECORDS = 80_000;
const ROUNDS = 7;

const { brokers, stop } = await startKafka('');
const inNewGroup = () => configOf(brokers, randomUUID());

function fill(topic, count) {
  const input = Array.from({ length: count }, (_, n) => `${n % 1000}:${'.'.repeat(100)}`).join('\n');
  spawnSync('kcat', ['-P', '-b', brokers.join(), '-t', topic, '-K', ':'], { input });
}

async function ownLoop(write) {
  const consumer = new RdKafka.KafkaConsumer(inNewGroup(), { 'auto.offset.reset': 'earliest' });
  const call = (method, ...args) => promisify(consumer[method].bind(consumer))(...args);
  await call('connect', {});
  consumer.subscribe(['busy']);
  for (let left = RECORDS; left > 0;) {
    const records = await call('consume', Math.min(left, 500));
    for (const record of records) await write(record);
    left -= records.length;
  }
  await call('disconnect');
}

const recipe = (topic, write, { signal }, onRecord) =>
  consumeTopic(inNewGroup(), topic, { key: ({ key }) => String(key), write, signal }).forEach(onRecord);

const besideIdle = (topics) => async (write) => {
  const end = new AbortController();
  let [joined, left] = [0, RECORDS];
  const idle = Array.from({ length: topics }, () => recipe('idle', noop, end, () => joined++));
  while (joined < topics) await sleep(100);
  await Promise.all([...idle, recipe('busy', write, end, () => --left === 0 && end.abort())]);
};

/** Records a second, from the first write to the last. */
async function rateOf(consume) {
  let [first, last] = [];
  await consume(async () => ((last = performance.now()), (first ??= last)));
  return (1000 * RECORDS) / (last - first);
}

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

try {
  fill('busy', RECORDS);
  fill('idle', 1);
  const ways = {
    "The client's own loop": ownLoop,
    'The recipe': besideIdle(0),
    'Beside four idle topics': besideIdle(4),
  };
  const rounds = [];
  while (rounds.length < ROUNDS) {
    const rates = [];
    for (const consume of Object.values(ways)) rates.push(await rateOf(consume));
    rounds.push(rates);
  }
  Object.keys(ways).forEach((name, i) => {
    const rate = Math.round(median(rounds.map((rates) => rates[i])));
    const ratio = median(rounds.map((rates) => rates[i] / rates[0]));
    console.log(`${name}: ${rate.toLocaleString('en')} records a second, ${ratio.toFixed(2)} of the loop`);
  });
} finally {
  await stop();
}
