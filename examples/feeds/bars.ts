import { batchByTime, batchMap, mergeSorted, partitionOnce } from 'more-rxjs';
import { defer, filter, map, merge, type Observable, switchMap, takeUntil } from 'rxjs';
import { type Message, messagesOf } from './feed';

type Prices = { open: number; high: number; low: number; close: number; volume: number };
export type Bar = Prices & { id: string; start: number };
export type Row = Bar | { id: string; rejected: Message };

export interface Store {
  /** The `start` of the newest bar, or the time at which to begin. */
  lastMinute(): Promise<number>;
  /** Writes all or none. A row replaces any that has its `id`. */
  write(rows: Row[]): Promise<unknown>;
}

const isPositive = (amount: number) => Number.isFinite(amount) && amount > 0;
const isValid = ({ tick }: Message) =>
  tick === undefined ||
  (typeof tick?.symbol === 'string' && isPositive(tick.price) && isPositive(tick.size));

function addTick(bar: Prices | undefined, { tick }: Message): Prices | undefined {
  if (!tick) return bar;
  const { open = tick.price, high = open, low = open, volume = 0 } = bar ?? {};
  const { price, size } = tick;
  const [highest, lowest] = [Math.max(high, price), Math.min(low, price)];
  return { open, high: highest, low: lowest, close: price, volume: volume + size };
}

const barsOf = (messages$: Observable<Message>): Observable<Row> =>
  messages$.pipe(
    batchByTime((message) => message.time, {
      duration: 60_000,
      key: (message) => message.tick?.symbol,
      seed: (): Prices | undefined => undefined,
      reduce: addTick,
      flushOnComplete: false,
    }),
    filter(({ key }) => key !== undefined),
    map(({ key, start, total }) => ({ id: `${key} ${start}`, start, ...total! })),
  );

const toReject = (message: Message): Row => ({
  id: `${message.feed} #${message.seq}`,
  rejected: message,
});

/** Writes bars until `stop$` emits. `patience` is the longest silence of a live feed. */
export const writeBars = (
  urls: string[],
  store: Store,
  stop$: Observable<unknown>,
  patience = 10_000,
) =>
  defer(() => store.lastMinute()).pipe(
    map((since) => urls.map((url) => messagesOf(url, since, patience))),
    switchMap((feeds) => mergeSorted(feeds, (message) => message.time)),
    takeUntil(stop$),
    partitionOnce(isValid, (valid$, invalid$) =>
      merge(barsOf(valid$), invalid$.pipe(map(toReject))),
    ),
    batchMap(500, (rows) => store.write(rows), { maxWait: 100 }),
  );
