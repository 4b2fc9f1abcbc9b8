// Each case runs in a process of its own, under the heap limit that it names. An argument picks cases by their names.
import { strictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate, setTimeout } from 'node:timers/promises';
import * as more from 'more-rxjs';
import {
  concatAll,
  connect,
  from,
  groupBy,
  ignoreElements,
  map,
  merge,
  mergeAll,
  NEVER,
  noop,
  type Observable,
  of,
  range,
  Subject,
  switchAll,
  take,
  tap,
} from 'rxjs';
import { writeBars } from '../examples/feeds/bars';
import { OPENING, startExchange } from '../examples/feeds/exchange';
import { consume, printTable, upTo } from './measure';

const EVENTS = 10_000_000;

function heap(): string {
  gc!();
  return (process.memoryUsage().heapUsed / 2 ** 20).toFixed(1);
}

/** The heap after a tenth of `count` values, and near their end. */
async function flat(stream: Observable<unknown>, count: number, feed?: () => void): Promise<string> {
  const samples: string[] = [];
  let seen = 0;
  const sample = (): void => {
    if (++seen === count / 10 || seen === count - Math.min(count / 100, 1000)) samples.push(heap());
  };
  await consume(stream, sample, feed);
  strictEqual(seen, count);
  return `${samples.join(' MB, then ')} MB`;
}

function live(combine: (feeds: Observable<{ time: number }>[]) => Observable<unknown>): Promise<string> {
  const feeds = upTo(4).map(() => new Subject<{ time: number }>());
  return flat(combine(feeds), EVENTS, async () => {
    for (let time = 0; time < EVENTS; time++) {
      feeds[time % 4].next({ time });
      if (time % 1000 === 0) await setImmediate();
    }
    for (const feed of feeds) feed.complete();
  });
}

async function* events(count: number, gap: number): AsyncGenerator<{ time: number }> {
  for (let i = 0; i < count; i++) yield { time: i * gap };
}

/** A backlog on 31 inputs and a 32nd that stays silent, into a consumer that takes a millisecond a batch. */
async function slowConsumer(): Promise<string> {
  const count = 2_000_000;
  async function* partition(first: number): AsyncGenerator<{ time: number; body: string }> {
    for (let time = first; time < count; time += 31)
      yield { time, body: Buffer.alloc(1024, `${time}`).toString('latin1') };
  }
  const silent = more.deferIterable<never>(() => new Promise(noop));
  let expected = 0;
  const write = (batch: { time: number }[]): Promise<unknown[]> => {
    for (const { time } of batch) strictEqual(time, expected++);
    return setTimeout(1, batch);
  };
  return flat(
    more
      .mergeSorted([...upTo(31).map(partition), silent], ({ time }) => time, { maxIdle: 50 })
      .pipe(more.batchMap(500, write, { maxWait: 100 }), concatAll(), take(count)),
    count,
  );
}

function pulledThroughWorkers(): Promise<string> {
  const input = more.deferIterable<{ time: number }>(() => events(EVENTS, 1));
  const done$ = more.pull(input).pipe(more.orderedMap(async (event) => event, { concurrency: 8 }));
  return flat(more.pull(more.toAsyncIterable(done$)), EVENTS);
}

/** Ten log files in turn, cut into entries of five lines, into a consumer that takes a millisecond a batch. */
async function logFiles(lines: number): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'more-rxjs-bench-'));
  const names = upTo(10).map((i) => join(folder, `${i}.log`));
  const entry = `2026-01-01 00:00:00 ERROR failed\n${'    at handle (server.js:10:5)\n'.repeat(4)}`;
  try {
    for (const name of names) writeFileSync(name, Buffer.alloc((entry.length * lines) / 50, entry));
    const stored$ = more.pull(names).pipe(
      more.orderedMap((name) => more.readLines(createReadStream(name))),
      more.splitWhen((line) => line[0] !== ' ', { separator: 'start', maxIdle: 200 }),
      more.batchMap(500, (batch) => setTimeout(1, batch)),
    );
    return await flat(stored$.pipe(concatAll()), lines / 5);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function threeStages(): Promise<string> {
  const echo = async <T>(value: T): Promise<T> => value;
  const stored$ = more.pull(events(EVENTS, 1)).pipe(
    more.concurrentMap(echo, { concurrency: 8, prefetch: 8 }),
    more.orderedMap(echo, { concurrency: 8, key: ({ time }) => time % 5, prefetch: 8 }),
    more.batchMap(5000, (batch) => setTimeout(1, batch), { prefetch: 1 }),
  );
  return flat(stored$.pipe(concatAll()), EVENTS);
}

function byKey(key: (event: { time: number }) => unknown): Promise<string> {
  const work = more.concurrentMap(async (event: { time: number }) => event, { key, concurrency: 64 });
  return flat(more.pull(events(EVENTS, 1)).pipe(work), EVENTS);
}

async function backlog(): Promise<string> {
  const [busy, silent] = [new Subject<{ time: number }>(), new Subject<{ time: number }>()];
  more.mergeSorted([busy, silent], ({ time }) => time, { maxBuffer: Infinity }).subscribe();
  const before = heap();
  for (let time = 0; time < 2_000_000; time++) busy.next({ time });
  const full = heap();
  silent.next({ time: Infinity });
  const drained = heap();
  strictEqual(busy.observed, true);
  return `${before} MB, ${full} MB when full, ${drained} MB when drained`;
}

/** Each key has ten events, and never comes again. */
function passingKeys(shape: more.BatchByTimeOptions): Promise<string> {
  const counting = {
    key: (time: number) => Math.floor(time / 10),
    seed: () => 0,
    reduce: (count: number) => count + 1,
  };
  return flat(
    range(0, EVENTS).pipe(more.batchByTime((time) => time, { ...shape, ...counting, lag: 100 })),
    EVENTS / 10,
  );
}

function leaving(): Promise<string> {
  const sources = new Subject<Observable<number>>();
  const subscription = sources.pipe(switchAll(), more.pauseWhile(of(true))).subscribe();
  const before = heap();
  for (let i = 0; i < 100_000; i++) sources.next(more.pull([i]));
  const after = heap();
  strictEqual(subscription.closed, false);
  return Promise.resolve(`${before} MB, then ${after} MB`);
}

function pipedInputs(): Promise<string> {
  const inputs = [2, 3].map((gap) => more.pull(events(EVENTS / 2, gap)).pipe(map(({ time }) => ({ time }))));
  const stored$ = more.mergeSorted(inputs, timeOf).pipe(more.batchMap(1000, (batch) => setTimeout(1, batch)));
  return flat(stored$.pipe(concatAll()), EVENTS);
}

/** "From live feeds to bars" on real sockets: 1,800 minutes of three feeds, the first half from their histories. */
async function feedsToBars(): Promise<string> {
  const [minutes, perMinute] = [1800, 240];
  const feeds = await Promise.all(
    ['A', 'B', 'C'].map((name) => startExchange(name, (minutes / 2) * perMinute + 1)),
  );
  let [live, written] = [minutes / 2, 0];
  async function write(rows: object[]): Promise<object[]> {
    await setTimeout(5);
    const bars = rows.filter((row) => 'volume' in row);
    written += bars.length;
    // The feeds go on when the store has nearly caught up.
    for (; live <= minutes && live < written / 3 + 20; live++)
      for (let sent = 0; sent < perMinute; sent++) feeds.forEach((feed) => feed.publish());
    return bars;
  }
  const store = { lastMinute: async () => OPENING, write };
  const bars$ = writeBars(
    feeds.map(({ url }) => url),
    store,
    NEVER,
  ) as Observable<object[]>;
  const heaps = await flat(bars$.pipe(concatAll(), take(3 * minutes)), 3 * minutes);
  feeds.forEach((feed) => feed.close());
  return heaps;
}

/** The subscriber pushes two values back for each that it gets. */
function pushingBack(): Observable<unknown> {
  const source = new Subject<number>();
  return merge(source, of(0)).pipe(
    more.batchCount(1),
    tap(([value]) => [1, 2].forEach((step) => source.next(value + step))),
  );
}

const endless = range(0, Infinity).pipe(map((id) => ({ id, time: 1.7e12 + id, text: `row ${id}` })));
const timeOf = ({ time }: { time: number }): number => time;

async function refusal(stream: Observable<unknown>): Promise<string> {
  const start = performance.now();
  const error = await consume(stream, noop).catch((reason: unknown) => reason);
  if (!(error instanceof more.BufferLimitError)) throw new Error('No BufferLimitError', { cause: error });
  return `\`BufferLimitError\` after ${((performance.now() - start) / 1000).toFixed(1)} s`;
}

type Case = [name: string, heapMb: number, run: () => Promise<string>];

const refusals = (heapMb: number, streams: Record<string, Observable<unknown>>): Case[] =>
  Object.entries(streams).map(([name, stream]) => [`endless rows ${name}`, heapMb, () => refusal(stream)]);

/** A million rejects of a live feed, whose output nobody has kept. */
async function forgottenOutput(): Promise<string> {
  const feed = new Subject<{ time: number }>();
  more.partitionOnce(feed, () => false)[0].subscribe();
  const before = heap();
  for (let time = 0; time < 1_000_000; time++) {
    feed.next({ time });
    if (time % 1000 === 0) await setImmediate();
  }
  heap();
  await setTimeout(1);
  strictEqual(feed.observed, true);
  return `${before} MB, then ${heap()} MB`;
}

const cases: Case[] = [
  [
    '10,000,000 events on 4 live feeds, `mergeSorted`',
    64,
    () => live((feeds) => more.mergeSorted(feeds, ({ time }) => time)),
  ],
  [
    'the same with `maxWait` and a fifth, silent feed',
    64,
    () =>
      live((feeds) =>
        more.mergeSorted([...feeds, NEVER], ({ time }) => time, { maxWait: 5 }).pipe(take(EVENTS)),
      ),
  ],
  [
    '10,000,000 events on 4 live feeds, `interleave`, `partitionOnce`, `splitWindows`, `batchCount`',
    64,
    () =>
      live((feeds) =>
        more.interleave(feeds).pipe(
          more.partitionOnce(
            ({ time }) => time % 3 === 0,
            (a, b) => merge(a, b),
          ),
          more.splitWindows(({ time }) => time % 50 === 0, { separator: 'end' }),
          mergeAll(),
          more.batchCount(100, { maxWait: 5 }),
          mergeAll(),
        ),
      ),
  ],
  [
    '10,000,000 inputs of one value, `interleaveAll`',
    64,
    () =>
      flat(
        range(0, EVENTS).pipe(
          map((x) => [x]),
          more.interleaveAll(),
        ),
        EVENTS,
      ),
  ],
  [
    '10,000,000 events pulled from 2 async generators, `mergeSorted`',
    64,
    () =>
      flat(
        more.mergeSorted([events(EVENTS / 2, 1), events(EVENTS / 2, 3)], ({ time }) => time),
        EVENTS,
      ),
  ],
  [
    '3 async generators of 2,000,000, advancing 1, 1,000 and 1,000,000 a step',
    64,
    () =>
      flat(
        more.mergeSorted(
          [1, 1e3, 1e6].map((gap) => events(2e6, gap)),
          ({ time }) => time,
        ),
        6e6,
      ),
  ],
  ['2,000,000 events of 1 KB from 32 inputs, one silent, in order into a slow `batchMap`', 64, slowConsumer],
  ['10,000,000 events, `deferIterable`, `pull`, `orderedMap`, `toAsyncIterable`', 64, pulledThroughWorkers],
  [
    '1,000,000 lines from files, `pull`, `orderedMap`, `readLines`, `splitWhen`, a slow `batchMap`',
    64,
    () => logFiles(1_000_000),
  ],
  ['the same with 10,000,000 lines', 64, () => logFiles(10_000_000)],
  ['10,000,000 events, a merge of piped inputs into a slow `batchMap`', 64, pipedInputs],
  ['10,000,000 events, three stages with `prefetch`, one with a key', 64, threeStages],
  ['10,000,000 events, `concurrentMap`, every key new', 64, () => byKey(({ time }) => time)],
  ['the same with nearly all on one key', 64, () => byKey(({ time }) => (time % 100 === 0 ? time : 0))],
  [
    '10,000,000 events on 4 live feeds, `latestMap`, every key new',
    64,
    () =>
      live((feeds) =>
        merge(...feeds).pipe(more.latestMap(async (event) => event, { key: ({ time }) => time })),
      ),
  ],
  [
    '10,000,000 events on 4 live feeds, `sortWithin`, `resequence`, `tagFirstLast`',
    64,
    () =>
      live((feeds) =>
        merge(...feeds).pipe(
          more.sortWithin(({ time }) => time ^ 15, { lag: 100 }),
          more.resequence(({ time }) => time, { start: 0 }),
          more.tagFirstLast(),
        ),
      ),
  ],
  [
    '10,000,000 keys from 2 async generators, `joinSorted`',
    64,
    () =>
      flat(
        more.joinSorted([events(EVENTS, 1), events(EVENTS / 10, 10)], ({ time }) => time),
        EVENTS,
      ),
  ],
  [
    '10,000,000 events, `takeLargest(100)`',
    64,
    () =>
      flat(
        range(0, EVENTS).pipe(
          connect((all) => merge(all, all.pipe(more.takeLargest(100), ignoreElements()))),
        ),
        EVENTS,
      ),
  ],
  [
    '10,000,000 events over 1,000,000 passing keys, `batchByTime` with `reduce`',
    64,
    () => passingKeys({ duration: 1000 }),
  ],
  [
    '10,000,000 events on 4 live feeds, `startWithHistory` with a key',
    64,
    () =>
      live((feeds) =>
        merge(...feeds).pipe(more.startWithHistory([{ time: 0 }], { key: ({ time }) => time })),
      ),
  ],
  ['1,000,000 ticks from three sockets, to bars', 64, feedsToBars],
  ['1,000,000 passing keys in sessions', 64, () => passingKeys({ gap: 1000 })],
  ['1,000,000 values for an output of `partitionOnce` that is unreachable', 256, forgottenOutput],
  ['a backlog of 2,000,000 behind a silent feed', 512, backlog],
  ['100,000 sources that come and go during a pause', 64, leaving],
  ...refusals(256, {
    'pushing back, `batchCount`': pushingBack(),
    'with no end of the batch, `batchCount`': endless.pipe(more.batchCount(Infinity, { flushOn: NEVER })),
    'with no separator, `splitWhen`': endless.pipe(more.splitWhen(() => false)),
    'against silent, `mergeSortedBy`': NEVER.pipe(more.mergeSortedBy(timeOf, [endless])),
    'before silent, `mergeSortedBy`': endless.pipe(more.mergeSortedBy(timeOf, [NEVER])),
    'against silent, `mergeSortedBy` with `maxWait`': NEVER.pipe(
      more.mergeSortedBy(timeOf, [endless], { maxWait: 100 }),
    ),
    'against silent, `interleaveAll`': of(NEVER, endless).pipe(more.interleaveAll()),
    'into an output with no subscriber, `partitionOnce`': endless.pipe(
      more.partitionOnce(
        () => false,
        (none$) => none$,
      ),
    ),
    'to replay, `partitionOnce`': more.partitionOnce(endless, () => true, { replay: Infinity })[0],
  }),
  ...refusals(1024, {
    'against silent, `zipLongest`': more.zipLongest([NEVER, endless]),
    'against silent, `cartesianProduct`': more.cartesianProduct([NEVER, endless]),
    'to come round again, `cartesianProduct`': more.cartesianProduct([[1], endless]),
    'of one key, `joinSorted`': more.joinSorted([endless], () => 0),
    'against silent, `except`': endless.pipe(more.except(NEVER)),
    'as keys, `except`': endless.pipe(more.except([])),
    'against silent, `intersect`': endless.pipe(more.intersect(NEVER)),
    'all distinct, `notSharedByAll`': of(endless).pipe(more.notSharedByAll()),
    'as arrays, `mergeSortedAll`': endless.pipe(
      map((row) => [row]),
      more.mergeSortedAll(timeOf),
    ),
    'as Observables, `zipLongestAll`': endless.pipe(
      map((row) => of(row)),
      more.zipLongestAll(),
    ),
    'as groups, `interleaveAll`': endless.pipe(groupBy(timeOf), more.interleaveAll()),
    'into one group, `splitBetween`': endless.pipe(more.splitBetween(() => false)),
    'into the last part, `splitAt`': endless.pipe(more.splitAt(1)),
    'into the last part, `splitInto`': endless.pipe(more.splitInto([Infinity])),
    'into a window with no subscriber, `splitWindows`': endless.pipe(more.splitWindows(() => false)),
    'with no subscriber, `switchOnFirst`': endless.pipe(more.switchOnFirst(() => NEVER)),
    'with no subscriber, `broadcast`': endless.pipe(more.broadcast(() => NEVER)),
    'during a pause, `pauseWhile`': endless.pipe(more.pauseWhile(of(true))),
    'during a pause, `pull`': more.pull(endless).pipe(more.pauseWhile(of(true))),
    'faster than a loop, `toAsyncIterable`': from(more.toAsyncIterable(endless)),
    'before the history ends, `startWithHistory`': endless.pipe(more.startWithHistory(NEVER)),
    'with no limit, `sortWithin`': endless.pipe(more.sortWithin(timeOf)),
    'behind a gap, `resequence`': endless.pipe(more.resequence(({ id }) => 2 * id)),
    'all kept, `takeLargest`': endless.pipe(more.takeLargest(Infinity, timeOf)),
    'into a busy `orderedMap`': endless.pipe(more.orderedMap(() => NEVER)),
    'into a busy `batchMap`': endless.pipe(more.batchMap(100, () => NEVER)),
    'with new keys, into a busy `concurrentMap`': endless.pipe(
      more.concurrentMap(() => NEVER, { key: timeOf, concurrency: 1 }),
    ),
    'with new keys, into a busy `latestMap`': endless.pipe(
      more.latestMap(() => NEVER, { key: timeOf, concurrency: 1 }),
    ),
    'with new keys, `batchByTime`': endless.pipe(more.batchByTime(() => 0, { duration: 1, key: timeOf })),
    'in new sessions, `batchByTime`': endless.pipe(more.batchByTime(() => 0, { gap: 1, key: timeOf })),
    'an hour long and a millisecond apart, `batchByTime`': endless.pipe(
      more.batchByTime(timeOf, { duration: 3_600_000, step: 1 }),
    ),
    'a quarter of an hour long, `batchByTime`': endless.pipe(
      more.batchByTime(timeOf, { duration: 900_000, step: 1 }),
    ),
    'with no line end, `splitLines`': endless.pipe(
      map(({ text }) => text),
      more.splitLines(),
    ),
  }),
];

const [script, only = '', chosen] = process.argv.slice(1);
const matching = cases.filter(([name]) => name.includes(only));
if (chosen) {
  console.log(await matching[Number(chosen)][2]());
} else {
  const rows = matching.map(([name, heapMb], index) => {
    const args = ['--expose-gc', `--max-old-space-size=${heapMb}`, script, only, String(index)];
    return [name, `${heapMb} MB`, execFileSync(process.execPath, args, { encoding: 'utf8' }).trim()];
  });
  printTable(
    'The live heap after a tenth of the events, and near their end',
    ['case', 'heap limit', 'result'],
    rows,
  );
}
