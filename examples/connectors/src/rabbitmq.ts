import { connect, type ConsumeMessage } from 'amqplib';
import { concurrentMap } from 'more-rxjs';
import { EMPTY, noop, Observable } from 'rxjs';

const UNACKNOWLEDGED = 100;

interface Delivery {
  message: ConsumeMessage;
  /** False once its connection is gone. RabbitMQ then delivers it again. */
  isLive(): boolean;
  ack(): void;
}

function deliveries(url: string, queue: string): Observable<Delivery> {
  return new Observable((subscriber) => {
    const socket = new AbortController();
    const fail = (error: unknown) => subscriber.error(error);
    const isLive = () => !subscriber.closed;
    let sayGoodbye = async () => {};

    async function open(): Promise<void> {
      const options = { signal: socket.signal, timeout: 10_000, noDelay: true };
      const connection = await connect(url, options);
      connection.on('error', fail).on('close', fail);
      const channel = await connection.createChannel();
      channel.on('error', fail);
      sayGoodbye = () => channel.close().then(() => connection.close());
      // Without this, RabbitMQ sends the whole queue at once.
      await channel.prefetch(UNACKNOWLEDGED);
      await channel.consume(queue, (message) => {
        if (!message) return fail(new Error(`The queue ${queue} is gone`));
        subscriber.next({ message, isLive, ack: () => channel.ack(message) });
      });
    }
    open().catch(fail);

    return () => {
      // The goodbye sends the last acknowledgements. It gets one second.
      const timer = setTimeout(() => socket.abort(), 1000);
      sayGoodbye()
        .catch(noop)
        .finally(() => {
          clearTimeout(timer);
          socket.abort();
        });
    };
  });
}

/** Emits each message once it is written. */
export function consumeQueue(
  url: string,
  queue: string,
  key: (message: ConsumeMessage) => unknown,
  write: (message: ConsumeMessage) => Promise<unknown>,
): Observable<ConsumeMessage> {
  async function handle({ message, isLive, ack }: Delivery) {
    await write(message);
    if (isLive()) ack();
    return message;
  }
  return deliveries(url, queue).pipe(
    concurrentMap((delivery) => (delivery.isLive() ? handle(delivery) : EMPTY), {
      key: ({ message }) => key(message),
      concurrency: 8,
      finishOnError: true,
    }),
  );
}
