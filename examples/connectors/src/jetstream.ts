import { setTimeout as sleep } from 'node:timers/promises';
import { jetstream, type JsMsg } from '@nats-io/jetstream';
import { concurrentMap, createValve, deferIterable, pull } from 'more-rxjs';
import { defer, type Observable } from 'rxjs';
import { openNats, page } from './nats';

/** The messages of a durable consumer, each once and in the order of the stream. */
function messagesOf(url: string, stream: string, name: string): AsyncIterable<JsMsg> {
  return deferIterable<JsMsg>(async function* ({ signal }) {
    const nats = await openNats(url, signal);
    const consumer = await jetstream(nats).consumers.get(stream, name);
    const { config, delivered, num_ack_pending } = await consumer.info(true);
    let deliveries = delivered.consumer_seq;

    async function* nextPage(size: number): AsyncGenerator<JsMsg> {
      for await (const message of page(nats, consumer, size)) {
        if (message.info.deliverySequence !== ++deliveries)
          throw new Error(`Someone else is reading ${name}`);
        yield message;
      }
    }

    // What the last run left comes again only after ack_wait, and must go first.
    const left: JsMsg[] = [];
    if (num_ack_pending > 0) {
      await sleep(config.ack_wait! / 1e6 + 1000, undefined, { signal });
      for await (const message of nextPage(num_ack_pending)) left.push(message);
    }
    left.sort((a, b) => a.seq - b.seq);
    let newest = left.at(-1)?.seq ?? 0;
    yield* left;

    for (;;) {
      for await (const message of nextPage(32)) {
        // An older one has outlasted ack_wait here, and is still on its way to being written.
        if (message.seq <= newest) continue;
        newest = message.seq;
        yield message;
      }
    }
  });
}

/** Emits each message once it is written. */
export function consumeStream(
  url: string,
  stream: string,
  consumer: string,
  key: (message: JsMsg) => unknown,
  write: (message: JsMsg) => Promise<unknown>,
): Observable<JsMsg> {
  async function handle(message: JsMsg) {
    await write(message);
    message.ack();
    return message;
  }
  return defer(() => {
    const valve = createValve();
    return pull(messagesOf(url, stream, consumer), { valve }).pipe(
      concurrentMap(handle, {
        key,
        concurrency: 8,
        readAhead: 24,
        finishOnError: true,
        valve,
      }),
    );
  });
}
