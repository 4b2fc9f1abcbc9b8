import { setTimeout as sleep } from 'node:timers/promises';
import type { Consumer, JsMsg } from '@nats-io/jetstream';
import { connect, type NatsConnection } from '@nats-io/transport-node';
import { pull, toAsyncIterable } from 'more-rxjs';
import { noop } from 'rxjs';

const closed = () => new Error('The connection to NATS was closed');

/** The client ignores a login in the URL: `user:password@`, or `token@`. */
function loginIn({ username, password }: URL) {
  const [user, pass] = [username, password].map(decodeURIComponent);
  if (pass) return { user, pass };
  return user ? { token: user } : {};
}

/** One connection, for as long as `use` takes. Left to reconnect, it could skip messages. */
export async function withNats(
  url: string,
  stop: AbortController,
  use: (nats: NatsConnection) => Promise<unknown>,
): Promise<void> {
  const address = new URL(url);
  const nats = await connect({
    servers: address.host,
    ...loginIn(address),
    ...(address.protocol === 'tls:' && { tls: {} }),
    reconnect: false,
    timeout: 5000,
    pingInterval: 5000,
  });
  void nats.closed().then((error) => stop.abort(error ?? closed()));
  await use(nats).catch((error) => stop.abort(error));
  // The last acknowledgements get one second.
  await Promise.race([nats.flush().catch(noop), sleep(1000, 0, { ref: false })]);
  await nats.close();
}

/** Up to `size` messages, as they come. The next page is not asked for before this one has been taken. */
export async function* page(
  nats: NatsConnection,
  consumer: Consumer,
  size: number,
): AsyncGenerator<JsMsg> {
  if (!nats.isClosed()) {
    // Read at once, or the client would take a slow reader for a silent server.
    const messages = await consumer.fetch({ max_messages: size, expires: 5000 });
    yield* toAsyncIterable(pull(messages), { prefetch: size });
  }
  // A lost connection only ends the page.
  if (nats.isClosed()) throw (await nats.closed()) ?? closed();
}
