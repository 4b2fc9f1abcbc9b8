import type { Consumer, JsMsg } from '@nats-io/jetstream';
import { connect, type NatsConnection } from '@nats-io/transport-node';
import { pull, toAsyncIterable } from 'more-rxjs';

/** One connection, until `signal` is aborted. Left to reconnect, it could skip messages. */
export async function openNats(
  url: string,
  signal: AbortSignal,
): Promise<NatsConnection> {
  const nats = await connect({
    servers: url,
    reconnect: false,
    timeout: 5000,
    pingInterval: 5000,
  });
  if (signal.aborted) await nats.close();
  signal.throwIfAborted();
  signal.addEventListener('abort', () => void nats.close());
  return nats;
}

/** Up to `size` messages, as they come. The next page is not asked for before this one has been taken. */
export async function* page(
  nats: NatsConnection,
  consumer: Consumer,
  size: number,
): AsyncGenerator<JsMsg> {
  if (!nats.isClosed()) {
    // Read at once, or the client would take a slow reader for a silent server.
    yield* toAsyncIterable(
      pull(await consumer.fetch({ max_messages: size, expires: 5000 })),
    );
  }
  // A lost connection only ends the page.
  if (nats.isClosed())
    throw (await nats.closed()) ?? new Error('The connection to NATS was closed');
}
