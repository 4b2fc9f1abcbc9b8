import * as more from 'more-rxjs';
import {
  count,
  EMPTY,
  filter,
  map,
  merge,
  mergeAll,
  mergeMap,
  noop,
  type Observable,
  of,
  range,
  Subject,
  tap,
} from 'rxjs';
import { byGroupsAndSources } from './manyGrowth';
import { alternate, consume, printTable, random, upTo } from './measure';
import { warmUp } from './warmUp';

const ROUNDS = 7;
const isSeparator = (x: number): boolean => x % 50 === 0;
const echo = async (x: number): Promise<number> => x;

/** Keeps a fifth of the calls running, and ends a random one of them for each further value. */
function manyUnderWay(source: Observable<number>, operator: typeof more.concurrentMap): Observable<unknown> {
  const pick = random(5);
  const running: Subject<never>[] = [];
  const start = (): Subject<never> => running[running.push(new Subject()) - 1];
  const endOne = (): void => {
    const position = Math.floor(pick() * running.length);
    const call = running[position];
    running[position] = running[running.length - 1];
    running.pop();
    call.complete();
  };
  const endAll = (): void => {
    while (running.length > 0) endOne();
  };
  return source.pipe(
    count(),
    mergeMap((total) =>
      range(0, total).pipe(tap({ next: (x) => x >= total / 5 && endOne(), complete: endAll })),
    ),
    operator(start, { concurrency: Infinity }),
  );
}

function takingTurns(source: Observable<number>): Observable<unknown> {
  const values = upTo(50);
  return source.pipe(
    filter(isSeparator),
    more.concurrentMap(() => more.pull(values), { concurrency: Infinity }),
    more.orderedMap(echo),
  );
}

const jobs: Record<string, (source: Observable<number>) => Observable<unknown>> = {
  batchCount: more.batchCount(100),
  'batchByTime, 100 keys': more.batchByTime((x) => x, { duration: 1000, key: (x) => x % 100 }),
  'batchByTime, sessions within a lag': more.batchByTime((x) => x ^ 15, {
    gap: 50,
    lag: 16,
    key: (x) => x % 100,
  }),
  splitWhen: more.splitWhen(isSeparator),
  splitWindows: (source) => source.pipe(more.splitWindows(isSeparator), mergeAll()),
  partitionOnce: more.partitionOnce(isSeparator, (a, b) => merge(a, b)),
  fallbackIfEmptyFactory: (source) => EMPTY.pipe(more.fallbackIfEmptyFactory(() => source)),
  interleave: (source) => more.interleave([source, source]),
  mergeSorted: (source) => more.mergeSorted([source, source], (x) => x),
  zipLongest: (source) => more.zipLongest([source, source]),
  cartesianProduct: (source) => more.cartesianProduct([[1, 2], source]),
  notSharedByAll: (source) => of(source, source).pipe(more.notSharedByAll((x) => x % 1000)),
  pull: (source) => more.pull(source),
  batchMap: more.batchMap(100, async (batch) => batch.length),
  'orderedMap, all queued at once': more.orderedMap(echo),
  'concurrentMap, all queued at once': more.concurrentMap(echo, { concurrency: 8 }),
  'concurrentMap, nearly all with one key': more.concurrentMap(echo, {
    concurrency: 8,
    key: (x) => (x % 100 === 0 ? x : 0),
  }),
  'concurrentMap, every key new': more.concurrentMap(echo, { concurrency: 8, key: (x) => x }),
  'concurrentMap, a fifth under way at once, ending in random order': (source) =>
    manyUnderWay(source, more.concurrentMap),
  'orderedMap, the same': (source) => manyUnderWay(source, more.orderedMap),
  'concurrentMap, with a rate': more.concurrentMap(echo, { concurrency: 8, rate: { count: 1e6, per: 1000 } }),
  'latestMap, 1,000 keys': more.latestMap(echo, { key: (x) => x % 1000 }),
  'latestMap, every key new': more.latestMap(echo, { concurrency: 8, key: (x) => x }),
  'a fiftieth as many sources, taking turns before one consumer': takingTurns,
  'partitionOnce, with replay': more.partitionOnce(isSeparator, (a, b) => merge(a, b), { replay: 100 }),
  'toAsyncIterable, all queued at once': (source) => more.pull(more.toAsyncIterable(source)),
  deferIterable: (source) => more.pull(more.deferIterable(() => more.toAsyncIterable(source))),
  'sortWithin, size 100': more.sortWithin((x) => x ^ 63, { size: 100 }),
  'resequence, shuffled in 16s': more.resequence((x) => x ^ 15, { start: 0 }),
  joinSorted: (source) => more.joinSorted([source, source], (x) => x >> 1),
  takeLargest: more.takeLargest(100),
  intersect: (source) => source.pipe(more.intersect(source, (x) => x % 1000)),
  except: more.except([1, 2, 3], (x) => x % 1000),
  tagFirstLast: more.tagFirstLast(),
  'splitLines, one line in chunks of 100': (source) =>
    source.pipe(
      map(() => 'x'.repeat(100)),
      more.splitLines(),
    ),
};

async function byValues(): Promise<void> {
  const rows: string[][] = [];
  for (const [name, job] of Object.entries(jobs)) {
    const runs = [50_000, 500_000].map((size) => () => consume(job(range(0, size)), noop));
    const [small, large] = await alternate(runs, ROUNDS);
    rows.push([name, (large / small).toFixed(1)]);
  }
  printTable('Time for 500,000 values over time for 50,000', ['operator', 'ratio'], rows);
}

type Merge = (feeds: Observable<number>[]) => Observable<number>;

/** 500,000 rising values, each pushed into a random one of `k` Subjects. */
function liveMerge(k: number, combine: Merge): Promise<void> {
  const pick = random(3);
  const feeds = upTo(k).map(() => new Subject<number>());
  return consume(combine(feeds), noop, () => {
    for (let i = 0; i < 500_000; i++) feeds[Math.floor(pick() * k)].next(i);
    for (const feed of feeds) feed.complete();
  });
}

/** The comparisons per value, which unlike time do not depend on the processor's caches. */
async function comparisons(k: number, maxWait: number | undefined): Promise<number> {
  const pick = random(3);
  const inputs = upTo(k).map((): number[] => []);
  for (let i = 0; i < 500_000; i++) inputs[Math.floor(pick() * k)].push(i);
  let calls = 0;
  await consume(
    more.mergeSorted(inputs, (x) => x, { maxWait, compare: (a, b) => (calls++, a - b) }),
    noop,
  );
  return calls / 500_000;
}

async function byInputs(): Promise<void> {
  const sizes = [2, 10, 100, 1000, 10_000];
  const waits = [undefined, 60_000];
  const merges: Merge[] = [
    ...waits.map(
      (maxWait): Merge =>
        (feeds) =>
          more.mergeSorted(feeds, (x) => x, { maxWait }),
    ),
    // The control: it orders nothing, so its growth is that of the Subjects alone.
    (feeds) => merge(...feeds),
  ];
  const times = await alternate(
    sizes.flatMap((k) => merges.map((combine) => () => liveMerge(k, combine))),
    ROUNDS,
  );
  const rows: string[][] = [];
  for (const [i, k] of sizes.entries()) {
    const figures = [
      Math.log2(k),
      await comparisons(k, waits[0]),
      await comparisons(k, waits[1]),
      ...merges.map((_, j) => times[i * merges.length + j] / times[j]),
    ];
    rows.push([String(k), ...figures.map((figure) => figure.toFixed(1))]);
  }
  printTable(
    'A merge of 500,000 values from k inputs',
    [
      'k',
      'log2 k',
      'comparisons per value',
      'with `maxWait`',
      'time, against k = 2',
      'with `maxWait`',
      'RxJS `merge`',
    ],
    rows,
  );
}

await warmUp();
const parts = { values: byValues, inputs: byInputs, groups: byGroupsAndSources };
const [only] = process.argv.slice(2);
for (const [name, part] of Object.entries(parts)) if (name === (only ?? name)) await part();
