import { jetstream, type JsMsg, type Stream } from '@nats-io/jetstream';
import type { NatsConnection } from '@nats-io/transport-node';
import { latestMap, orderedMap, pull } from 'more-rxjs';
import { map, noop, type Observable } from 'rxjs';
import { page, withNats } from './nats.js';
import {
  Fatal,
  type Handlers,
  jobOf,
  oneRunAtATime,
  persist,
  untilStopped,
} from './policy.js';

/** All records up to `offset` are written. `time`, that of the last, tells the log from a later one of its name. */
export interface Position {
  offset: number;
  time?: number;
}

/** Where the position is kept. There is none before the first commit. */
export interface Positions {
  load(): Promise<Position | undefined>;
  commit(position: Position): Promise<unknown>;
}

/** The offset to go on after. A stream's `created` cannot tell if it is new, since a restart may change that. */
async function offsetIn(stream: Stream, saved: Position | undefined): Promise<number> {
  const { state } = await stream.info(true);
  if (!saved) return Math.max(state.first_seq - 1, 0);
  const { offset, time } = saved;
  const record = time ? await stream.getMessage({ seq: offset }) : null;
  if (state.last_seq < offset || (record && record.time.getTime() !== time))
    throw new Fatal(`${stream.name} is not the log that was read up to ${offset}`);
  return offset;
}

async function* recordsAfter(
  saved: Position | undefined,
  nats: NatsConnection,
  name: string,
): AsyncGenerator<JsMsg> {
  const stream = await jetstream(nats).streams.get(name);
  const { created } = await stream.info(true);
  let offset = await offsetIn(stream, saved);
  const consumer = await stream.getConsumer({ opt_start_seq: offset + 1 });
  function checkNoGapBefore(next: number): void {
    if (next > offset + 1)
      throw new Fatal(`Records ${offset + 1} to ${next - 1} are gone from ${name}`);
  }
  for (;;) {
    const info = await stream.info();
    // The next run finds out.
    if (info.created !== created) throw new Error(`${name} may have been made anew`);
    checkNoGapBefore(info.state.first_seq);
    for await (const record of page(nats, consumer, 100)) {
      checkNoGapBefore(record.seq);
      offset = record.seq;
      yield record;
    }
  }
}

/** Emits each offset that it has committed. */
export function consumeLog(
  url: string,
  name: string,
  positions: Positions,
  handlers: Handlers<JsMsg>,
): Observable<number> {
  return oneRunAtATime(handlers.signal, (stop, emit) =>
    withNats(url, stop, async (nats) => {
      const records = recordsAfter(await positions.load(), nats, name);
      // It rejects only after a stop, and must not end the run before the writes do.
      const commit = ({ seq: offset, timestampNanos }: JsMsg) =>
        persist(
          () => positions.commit({ offset, time: Number(timestampNanos / 1_000_000n) }),
          stop.signal,
          handlers.backOff,
        ).then(() => emit(offset), noop);

      await pull(records)
        .pipe(
          untilStopped(stop.signal),
          map((record) => jobOf(record, handlers, stop.signal)),
          orderedMap((job) => job.run(), {
            key: (job) => job.key,
            concurrency: 32,
            finishOnError: true,
          }),
          // One commit at a time, always of the newest offset.
          latestMap(commit),
        )
        .forEach(noop);
    }),
  );
}
