import { setTimeout as sleep } from 'node:timers/promises';
import { type ConsumerConfig, jetstream, type JsMsg } from '@nats-io/jetstream';
import type { NatsConnection } from '@nats-io/transport-node';
import { concurrentMap, pull } from 'more-rxjs';
import { map, noop, type Observable } from 'rxjs';
import { page, withNats } from './nats.js';
import { Fatal, type Handlers, jobOf, oneRunAtATime, untilStopped } from './policy.js';

/** A setting under which data could be skipped, or a gap go unseen. */
function unsafeSetting(config: ConsumerConfig): string | undefined {
  if (config.ack_policy !== 'explicit') return `ack_policy ${config.ack_policy}`;
  if (config.backoff?.length) return 'backoff';
  if (config.headers_only) return 'headers_only';
  if (config.max_deliver! > 0) return 'max_deliver';
  return config.filter_subject || config.filter_subjects?.length ? 'a filter' : undefined;
}

/** The messages of a durable consumer, each once and in the order of the stream. */
async function* messagesOf(
  nats: NatsConnection,
  stream: string,
  name: string,
  signal: AbortSignal,
): AsyncGenerator<JsMsg> {
  const consumer = await jetstream(nats).consumers.get(stream, name);
  const { config, delivered, ack_floor, num_ack_pending } = await consumer.info(true);
  const unsafe = unsafeSetting(config);
  if (unsafe) throw new Fatal(`The consumer ${name} must not have ${unsafe}`);
  const gap = (after: number, next: number) =>
    new Fatal(`Messages ${after + 1} to ${next - 1} are gone from ${stream}`);

  let deliveries = delivered.consumer_seq;
  async function* nextPage(size: number): AsyncGenerator<JsMsg> {
    for await (const message of page(nats, consumer, size)) {
      if (message.info.deliverySequence !== ++deliveries)
        throw new Error(`Someone else is reading ${name}`);
      yield message;
    }
  }

  // What the last run left comes again only after ack_wait, and must go first.
  let newest = delivered.stream_seq;
  if (num_ack_pending > 0) {
    await sleep(config.ack_wait! / 1e6 + 1000, undefined, { signal });
    const { state } = await (await jetstream(nats).streams.get(stream)).info();
    if (state.first_seq > ack_floor.stream_seq + 1 && ack_floor.stream_seq > 0)
      throw gap(ack_floor.stream_seq, state.first_seq);
    const left: JsMsg[] = [];
    for await (const message of nextPage(num_ack_pending)) left.push(message);
    if (left.filter(({ seq }) => seq <= newest).length < num_ack_pending)
      throw new Fatal(`Unacknowledged messages up to ${newest} are gone from ${stream}`);
    yield* left.sort((a, b) => a.seq - b.seq);
  }

  for (;;) {
    for await (const message of nextPage(32)) {
      // An older one has outlasted ack_wait here, and is still on its way to being written.
      if (message.seq <= newest) continue;
      if (message.seq > newest + 1 && deliveries > 1) throw gap(newest, message.seq);
      newest = message.seq;
      yield message;
    }
  }
}

/** Emits each message once it is written or set aside, and acknowledged. */
export function consumeStream(
  url: string,
  stream: string,
  consumer: string,
  handlers: Handlers<JsMsg>,
): Observable<JsMsg> {
  return oneRunAtATime(handlers.signal, (stop, emit) =>
    withNats(url, stop, async (nats) => {
      await pull(messagesOf(nats, stream, consumer, stop.signal))
        .pipe(
          untilStopped(stop.signal),
          map((message) => jobOf(message, handlers, stop.signal)),
          concurrentMap(
            async (job) => {
              const message = await job.run();
              message.ack();
              emit(message);
            },
            {
              key: (job) => job.key,
              concurrency: 8,
              readAhead: 24,
              finishOnError: true,
            },
          ),
        )
        .forEach(noop);
    }),
  );
}
