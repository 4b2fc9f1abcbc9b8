// A NATS server for one test file, and streams on it.
import { after } from 'node:test';
import { jetstream, jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { messageOf, upTo } from './scene.js';
import { startNats } from './servers.js';

export const server = await startNats();
const nats = await connect({ servers: server.url });
export const manager = await jetstreamManager(nats);
export const client = jetstream(nats);
after(() => nats.close().finally(server.stop));

export const LOST =
  /ECONNRESET|EPIPE|connection to NATS was closed|stale connection|heartbeats missed|closed connection/i;

let streams = 0;
export async function createStream(count) {
  const name = `stream-${++streams}`;
  await manager.streams.add({ name, subjects: [name] });
  for (let from = 0; from < count; from += 1000) {
    await Promise.all(
      upTo(Math.min(1000, count - from)).map((i) => client.publish(name, messageOf(from + i))),
    );
  }
  return name;
}
