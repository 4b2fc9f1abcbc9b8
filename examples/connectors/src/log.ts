import { jetstream, type JsMsg } from '@nats-io/jetstream';
import { createValve, deferIterable, latestMap, orderedMap, pull } from 'more-rxjs';
import { defer, type Observable } from 'rxjs';
import { openNats, page } from './nats';

/** Where the offset is kept. It is 0 before the first commit. */
export interface Offsets {
  load(): Promise<number>;
  commit(offset: number): Promise<unknown>;
}

/** Emits each offset that it has committed. All records up to that one have been written. */
export function consumeLog(
  url: string,
  stream: string,
  offsets: Offsets,
  key: (record: JsMsg) => unknown,
  write: (record: JsMsg) => Promise<unknown>,
): Observable<number> {
  const records = deferIterable<JsMsg>(async function* ({ signal }) {
    const start = { opt_start_seq: (await offsets.load()) + 1 };
    const nats = await openNats(url, signal);
    const consumer = await jetstream(nats).consumers.get(stream, start);
    for (;;) yield* page(nats, consumer, 100);
  });

  async function handle(record: JsMsg) {
    await write(record);
    return record.seq;
  }
  async function commit(offset: number) {
    await offsets.commit(offset);
    return offset;
  }
  return defer(() => {
    const valve = createValve();
    return pull(records, { valve }).pipe(
      orderedMap(handle, { key, concurrency: 32, finishOnError: true, valve }),
      // One commit at a time, always of the newest offset.
      latestMap(commit),
    );
  });
}
