import { promisify } from 'node:util';
import { type Message, RdKafka } from '@confluentinc/kafka-javascript';
import { orderedMap, pull } from 'more-rxjs';
import { map } from 'rxjs';
import { Fatal, type Handlers, jobOf, oneRunAtATime } from './policy.js';

const { ERR__ASSIGN_PARTITIONS, ERR__AUTO_OFFSET_RESET } = RdKafka.CODES.ERRORS;
const OLDEST = -2;

type Consumer = RdKafka.KafkaConsumer & { assignmentLost(): boolean };
type Partitions = RdKafka.TopicPartition[];

async function writeUntil(
  end: AbortSignal,
  consumer: Consumer,
  handlers: Handlers<Message>,
  emit: (record: Message) => void,
) {
  const poll = promisify<number, Message[]>(consumer.consume.bind(consumer));
  let polled: Promise<Message[]> | undefined;
  async function* records() {
    // Singly, or the client drops an error that follows a record.
    while (!end.aborted) yield* await (polled = poll(1));
  }
  await pull(records())
    .pipe(
      map((record) => jobOf(record, handlers, end)),
      orderedMap((job) => job.run(), {
        key: (job) => job.key,
        concurrency: 32,
        finishOnError: true,
      }),
    )
    .forEach((record) => {
      consumer.offsetsStore([{ ...record, offset: record.offset + 1 }]);
      emit(record);
    })
    // A poll that ran on would take a record of the next assignment.
    .finally(() => polled);
}

async function assign(consumer: Consumer, partitions: Partitions) {
  const [error, starts = []] = await new Promise<[unknown, Partitions?]>((answered) =>
    consumer.committed(partitions, 10_000, (...answer) => answered(answer)),
  );
  consumer.assign(starts.map((start) => ({ offset: OLDEST, ...start })));
  if (error) throw error;
}

/** Emits each record once it and all before it are written or set aside. */
export const consumeTopic = (
  config: RdKafka.ConsumerGlobalConfig,
  topic: string,
  handlers: Handlers<Message>,
) =>
  oneRunAtATime<Message>(handlers.signal, async (stop, emit) => {
    // A rebalance ends the turn, and is answered after the writes under way.
    let turn = new AbortController();
    let answer: (() => unknown) | undefined;
    let isClosing = false;
    stop.signal.onabort = () => turn.abort();

    const consumer = new RdKafka.KafkaConsumer(
      {
        ...config,
        'enable.auto.offset.store': false,
        'isolation.level': 'read_committed',
        rebalance_cb({ code }: { code: number }, partitions: Partitions) {
          if (isClosing) return consumer.unassign();
          answer = () =>
            code === ERR__ASSIGN_PARTITIONS
              ? assign(consumer, partitions)
              : consumer.unassign();
          turn.abort();
        },
      },
      { 'auto.offset.reset': 'error' },
    ).on('event.error', (error) => console.warn(error.message)) as Consumer;

    const guarded: Handlers<Message> = {
      key: (record) => handlers.key(record),
      write(record) {
        if (consumer.assignmentLost()) stop.abort(new Error('Partitions were lost'));
        stop.signal.throwIfAborted();
        return handlers.write(record);
      },
      setAside: (record, cause) => handlers.setAside(record, cause),
      backOff: handlers.backOff,
    };
    function fail(error: { code?: number }) {
      const isGap = error.code === ERR__AUTO_OFFSET_RESET;
      if (!turn.signal.aborted)
        stop.abort(isGap ? new Fatal(`Unread records are gone from ${topic}`) : error);
    }

    await promisify(consumer.connect.bind(consumer))({ topic, timeout: 10_000 });
    try {
      consumer.subscribe([topic]);
      while (!stop.signal.aborted) {
        await writeUntil(turn.signal, consumer, guarded, emit).catch(fail);
        turn = new AbortController();
        await answer?.();
        answer = undefined;
      }
    } finally {
      isClosing = true;
      await new Promise((closed) => {
        consumer.disconnect(closed);
        setTimeout(closed, 10_000).unref();
      });
    }
  });
