// A Kafka cluster for the tests, and all that only the mock needs.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { findProgram, onPath } from '../../../ingest/demo/launch';

/** The cluster of KAFKA_BROKERS, or librdkafka's mock, which kcat runs on loopback while its input is open. */
export async function startKafka(given = process.env.KAFKA_BROKERS) {
  if (given) return { brokers: given.split(','), isMock: false, stop() {} };
  const program = findProgram('kcat', onPath(), 'kcat', ', or set KAFKA_BROKERS');
  const kcat = spawn(program, ['-b', 'ignored', '-X', 'test.mock.num.brokers=1', '-P', '-t', 'keep']);
  const exited = once(kcat, 'exit');
  let printed = '';
  const address = await new Promise((started, failed) => {
    kcat.stderr.on('data', (text) => {
      const found = /127\.0\.0\.1:\d+(?=\s)/.exec((printed += text));
      if (found) started(found[0]);
    });
    exited.then(() => failed(new Error(`kcat did not start:\n${printed}`)), failed);
  });
  const signal = (name) => kcat.kill(name);
  return { brokers: [address], isMock: true, signal, stop: () => (signal('SIGKILL'), exited) };
}

export const SESSION = 6000;

export const configOf = (brokers, group) => ({
  'bootstrap.servers': brokers.join(),
  'group.id': group,
  'session.timeout.ms': SESSION,
  'heartbeat.interval.ms': 500,
  'auto.commit.interval.ms': 500,
  'fetch.wait.max.ms': 100,
});
