import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { type Message, RdKafka } from '@confluentinc/kafka-javascript';
import { batchCount, orderedMap, pull } from 'more-rxjs';
import { map } from 'rxjs';
import { Fatal, type Handlers, jobOf, oneRunAtATime } from './policy.js';

const { ERR__ASSIGN_PARTITIONS } = RdKafka.CODES.ERRORS;

type Consumer = RdKafka.KafkaConsumer & { assignmentLost(): boolean };
type Partitions = RdKafka.TopicPartition[];

/** How far one partition has been polled and written. */
class Progress {
  /** The offset of the newest record, until that is written. */
  private unwritten: number | undefined;

  /** `next` is the committed offset, if there is one. */
  constructor(
    private readonly consumer: Consumer,
    private readonly where: RdKafka.TopicPartition,
    private next: number | undefined,
  ) {}

  polled({ offset }: Message) {
    if (offset !== this.next) this.checkNoGap(offset);
    this.next = offset + 1;
    this.unwritten = offset;
  }

  written({ topic, partition, offset, leaderEpoch }: Message) {
    if (offset === this.unwritten) this.unwritten = undefined;
    this.consumer.offsetsStore([{ topic, partition, offset: offset + 1, leaderEpoch }]);
  }

  /** The client's position is also past a transaction's marker, which is no record. */
  catchUp(isIdle: boolean) {
    const [position] = this.consumer.position([this.where]);
    if (position.offset > this.next!) this.checkNoGap(position.offset);
    if (position.offset >= 0) this.next = position.offset;
    if (isIdle) this.checkNoGap(Infinity);
    if (position.offset >= 0 && this.unwritten === undefined)
      this.consumer.offsetsStore([position]);
  }

  /** The client could report a gap itself, but it drops an error that follows a record. */
  private checkNoGap(offset: number) {
    const { topic, partition } = this.where;
    const { lowOffset } = this.consumer.getWatermarkOffsets(topic, partition);
    if (this.next !== undefined && (lowOffset > this.next || offset < this.next))
      throw new Fatal(`Unread records are gone from ${topic}, partition ${partition}`);
  }
}

async function writeUntil(
  end: AbortSignal,
  consumer: Consumer,
  progress: Map<number, Progress>,
  handlers: Handlers<Message>,
  emit: (record: Message) => void,
) {
  const poll = promisify<number, Message[]>(consumer.consume.bind(consumer));
  let polled: Promise<Message[]> | undefined;
  async function* batches() {
    for (let size = 1; !end.aborted;) {
      const records = await (polled = poll(size));
      for (const record of records) progress.get(record.partition)!.polled(record);
      for (const one of progress.values()) one.catchUp(records.length === 0);
      const since = performance.now();
      if (records.length > 0) yield records;
      else await sleep(20);
      // Batches grow only while writes are quick, so that polls stay frequent.
      const isQuick = records.length === size && performance.now() - since < 100;
      size = isQuick ? Math.min(2 * size, 500) : 1;
    }
  }
  await pull(batches())
    .pipe(
      orderedMap((records) => records.values()),
      map((record) => jobOf(record, handlers, end)),
      orderedMap((job) => job.run(), {
        key: (job) => job.key,
        concurrency: 32,
        finishOnError: true,
      }),
      // Storing each offset would take a third of the time.
      batchCount(500, { maxWait: 10 }),
    )
    .forEach((records) => {
      const newest = new Map(records.map((record) => [record.partition, record]));
      for (const [partition, record] of newest) progress.get(partition)!.written(record);
      for (const record of records) emit(record);
    })
    // A poll that ran on would take records of the next assignment.
    .finally(() => polled);
}

async function assign(
  consumer: Consumer,
  partitions: Partitions,
  progress: Map<number, Progress>,
) {
  const [error, starts = []] = await new Promise<
    [unknown, RdKafka.TopicPartitionOffset[]?]
  >((answered) =>
    consumer.committed(partitions, 10_000, (...answer) => answered(answer)),
  );
  for (const start of starts)
    progress.set(start.partition, new Progress(consumer, start, start.offset));
  consumer.assign(starts);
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
    const progress = new Map<number, Progress>();
    stop.signal.onabort = () => turn.abort();

    const consumer = new RdKafka.KafkaConsumer(
      {
        ...config,
        'group.protocol': 'classic',
        'partition.assignment.strategy': 'range,roundrobin',
        'enable.auto.offset.store': false,
        'isolation.level': 'read_committed',
        rebalance_cb({ code }: { code: number }, partitions: Partitions) {
          if (isClosing) return consumer.unassign();
          answer = () =>
            code === ERR__ASSIGN_PARTITIONS
              ? assign(consumer, partitions, progress)
              : consumer.unassign();
          turn.abort();
        },
      },
      { 'auto.offset.reset': 'earliest' },
    ).on('event.error', (error) => console.warn(error.message)) as Consumer;
    // A poll that waited would block one of the few threads that the whole process shares.
    consumer.setDefaultConsumeTimeout(0);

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
    const fail = (error: unknown) => turn.signal.aborted || stop.abort(error);

    await promisify(consumer.connect.bind(consumer))({ topic, timeout: 10_000 });
    try {
      consumer.subscribe([topic]);
      while (!stop.signal.aborted) {
        await writeUntil(turn.signal, consumer, progress, guarded, emit).catch(fail);
        progress.clear();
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
