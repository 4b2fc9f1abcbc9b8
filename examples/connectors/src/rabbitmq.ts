import { type ChannelModel, connect, type ConsumeMessage } from 'amqplib';
import { concurrentMap } from 'more-rxjs';
import { map, noop, Observable } from 'rxjs';
import { Fatal, type Handlers, jobOf, oneRunAtATime, untilStopped } from './policy.js';

const UNACKNOWLEDGED = 100;

/** A quorum queue drops a message that has come back too often, and each stop counts. */
const QUORUM = { 'x-queue-type': 'quorum', 'x-delivery-limit': 1_000_000_000 };
const CLASSIC = { 'x-queue-type': 'classic' };

/** The only way to learn a queue's arguments is to declare it again, which fails unless they are the same. */
async function checkArguments(connection: ChannelModel, queue: string, others: object) {
  let reason;
  for (const safe of [CLASSIC, QUORUM]) {
    const channel = (await connection.createChannel()).on('error', noop);
    try {
      await channel.assertQueue(queue, { arguments: { ...safe, ...others } });
      return await channel.close();
    } catch (error) {
      // Any other code is no refusal.
      if (![403, 406].includes((error as { code: number }).code)) throw error;
      reason = (error as Error).message;
    }
  }
  throw new Fatal(
    `${queue} might drop messages. Make it a durable classic queue, or declare it with ` +
      `${JSON.stringify(QUORUM)}, and pass any other arguments that it has. ${reason}`,
  );
}

/** Emits each message once it is written or set aside, and acknowledged. */
export function consumeQueue(
  url: string,
  queue: string,
  handlers: Handlers<ConsumeMessage>,
  queueArguments: object = {},
): Observable<ConsumeMessage> {
  return oneRunAtATime(handlers.signal, async (stop, emit) => {
    const fail = (error: unknown) => stop.abort(error);
    const socket = new AbortController();
    const hangUp = () => socket.abort();
    let sayGoodbye = async () => {};

    stop.signal.addEventListener('abort', hangUp);
    try {
      const options = { signal: socket.signal, timeout: 10_000, noDelay: true };
      const connection = await connect(url, options);
      connection.on('error', fail).on('close', fail);
      const channel = await connection.createChannel();
      channel.on('error', fail);
      await channel.checkQueue(queue);
      await checkArguments(connection, queue, queueArguments);
      // Without this, RabbitMQ sends the whole queue at once.
      await channel.prefetch(UNACKNOWLEDGED);
      // From here on the connection outlasts the writes, so nobody takes over beside them.
      stop.signal.removeEventListener('abort', hangUp);
      sayGoodbye = () => channel.close().then(() => connection.close());

      await new Observable<ConsumeMessage>((subscriber) => {
        const deliver = (message: ConsumeMessage | null) =>
          message
            ? subscriber.next(message)
            : fail(new Error(`Cancelled: ${queue} is gone, or a write timed out`));
        channel.consume(queue, deliver).catch(fail);
      })
        .pipe(
          untilStopped(stop.signal),
          map((message) => jobOf(message, handlers, stop.signal)),
          concurrentMap(
            async (job) => {
              const message = await job.run();
              channel.ack(message);
              emit(message);
            },
            { key: (job) => job.key, concurrency: 8, finishOnError: true },
          ),
        )
        .forEach(noop);
    } finally {
      // The goodbye sends the last acknowledgements. It gets one second.
      const timer = setTimeout(hangUp, 1000);
      await sayGoodbye().catch(noop);
      clearTimeout(timer);
      hangUp();
    }
  });
}
