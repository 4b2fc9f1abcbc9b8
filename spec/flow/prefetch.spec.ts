import { batchMap, concurrentMap, latestMap, orderedMap, pull, toAsyncIterable } from 'more-rxjs';
import { concatAll, concatMap, NEVER, of, Subject, tap, toArray, windowCount } from 'rxjs';
import { Clock, runOut, taking } from '../support/clock';
import { byHand, upTo, watch } from '../support/streams';

/** Runs `count` pulled values through the stages. A value is in flight from being read to its arrival. */
async function run(count, createStages) {
  const clock = new Clock();
  let [inFlight, most] = [0, 0];
  const stages = createStages((duration) => (job) => taking(clock, duration, job), clock);
  function* read() {
    for (const value of upTo(count)) {
      most = Math.max(most, ++inFlight);
      yield value;
    }
  }
  const seen = watch(pull(read()).pipe(...stages), () => inFlight--);
  await runOut(clock, () => seen.subscription.closed);
  expect([seen.end, seen.values]).toEqual(['complete', upTo(count)]);
  return { time: clock.time, most };
}

const stuck = () => NEVER;

/** Each with how many values it takes before it is full: with no prefetch, and with 3. */
const consumers = [
  ['orderedMap', (options) => orderedMap(stuck, { concurrency: 2, ...options }), 2, 5],
  [
    'orderedMap with a key',
    (options) => orderedMap(stuck, { concurrency: 2, key: () => 0, ...options }),
    2,
    5,
  ],
  ['concurrentMap', (options) => concurrentMap(stuck, { concurrency: 2, ...options }), 2, 5],
  [
    'concurrentMap with keys',
    (options) => concurrentMap(stuck, { concurrency: 2, key: (x) => x, ...options }),
    2,
    5,
  ],
  ['batchMap', (options) => batchMap(2, stuck, options), 4, 10],
  [
    'toAsyncIterable',
    (options) => (source) => (toAsyncIterable(source, options)[Symbol.asyncIterator]().next(), NEVER),
    2,
    5,
  ],
];

test.each([
  [0, { time: 6000, most: 2 }],
  [1, { time: 2040, most: 5 }],
])('three stages of 20 ms with a prefetch of %i', async (prefetch, expected) => {
  const stages = (job) => upTo(3).map(() => orderedMap(job(20), { prefetch }));
  expect(await run(100, stages)).toEqual(expected);
});

test('three unequal stages overlap', async () => {
  const stages = (first, second, third) => (job) => [
    orderedMap(job(80), { concurrency: 8, prefetch: first }),
    orderedMap(job(10), { prefetch: second }),
    batchMap(10, job(100), { prefetch: third }),
    concatAll(),
  ];
  expect((await run(1000, stages(0, 0, 0))).time).toBe(20_100);
  const { time, most } = await run(1000, stages(8, 8, 1));
  expect(time).toBeLessThanOrEqual(10_300);
  expect(most).toBeLessThanOrEqual(50);
});

describe.each(consumers)('%s', (_, create, without, withThree) => {
  const taken = (options, values = upTo(50)) => {
    let count = 0;
    const source = pull(values).pipe(tap(() => count++));
    return { seen: watch(source.pipe(create({ ...options }))), count };
  };

  test('lets that many more jobs wait', () => {
    expect([{}, { prefetch: 0 }, { prefetch: 3 }].map((options) => taken(options).count)).toEqual([
      without,
      without,
      withThree,
    ]);
  });

  test('ignores it when its values are Observables', () => {
    const windows = upTo(50).map(() => new Subject());
    expect(taken({ prefetch: 3 }, windows).count).toBe(taken({}, windows).count);
  });

  test.each([-1, 1.5, Infinity, NaN])('refuses %d', (prefetch) => {
    expect(() => of().pipe(create({ prefetch }))).toThrow(RangeError);
  });

  test('refuses one that is no number', () => {
    expect(() => of().pipe(create({ prefetch: '1' }))).toThrow(TypeError);
  });
});

test('latestMap pauses no source, and so has none', () => {
  expect(() => latestMap(stuck, { prefetch: 1 })).toThrow(/unknown option prefetch/);
});

test('prefetched values count against maxBuffer', () => {
  const endOf = (maxBuffer) => watch(pull(upTo(9)).pipe(orderedMap(stuck, { prefetch: 3, maxBuffer }))).end;
  expect([endOf(3), endOf(2).name]).toEqual(['open', 'BufferLimitError']);
});

test('readAhead still pauses the source', () => {
  const keys = [];
  const key = (x) => (keys.push(x), 0);
  watch(pull(upTo(50)).pipe(concurrentMap(stuck, { concurrency: 2, key, readAhead: 4, prefetch: 9 })));
  expect(keys).toHaveLength(5);
});

test('values that wait for the rate are prefetched too', () => {
  const scheduler = new Clock();
  let count = 0;
  const source = pull(upTo(50)).pipe(tap(() => count++));
  watch(source.pipe(concurrentMap((x) => of(x), { rate: { count: 2, per: 10 }, prefetch: 3, scheduler })));
  expect(count).toBe(5);
});

test('prefetched jobs run on while a later stage is full', () => {
  const first = byHand();
  const seen = watch(
    pull(upTo(9)).pipe(orderedMap(first.project, { prefetch: 2 }), orderedMap(stuck, { maxBuffer: 1 })),
  );
  for (const call of first.calls) [() => call.next(0), () => call.complete()].forEach((step) => step());
  expect([first.jobs(), seen.end.name]).toEqual([[0, 1, 2], 'BufferLimitError']);
});

test('no window of RxJS loses a value to it, also at a rate', async () => {
  await run(30, (job, scheduler) => [
    windowCount(7),
    orderedMap((window) => window.pipe(toArray(), concatMap(job(50)), concatAll()), {
      prefetch: 8,
      rate: { count: 1, per: 80 },
      scheduler,
    }),
  ]);
});
