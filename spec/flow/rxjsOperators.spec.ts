// What the page of `pull` says that a pause means for RxJS's own operators: each effect, and its cure.
import { interleave, orderedMap, pull, splitWindows, startWithHistory } from 'more-rxjs';
import {
  buffer,
  combineLatest,
  concat,
  concatMap,
  defer,
  from,
  identity,
  map,
  NEVER,
  of,
  repeat,
  retry,
  share,
  Subject,
  take,
  takeUntil,
  throwError,
  timeout,
  TimeoutError,
  toArray,
  windowCount,
  withLatestFrom,
} from 'rxjs';
import { runOut } from '../support/clock';
import { setUp, stuck } from '../support/flow';
import { boom, watch } from '../support/streams';

describe.each([
  ['pull', (side) => pull(side), true],
  ['from', from, false],
  ['pull and share', (side) => pull(side).pipe(share()), false],
])('a side input through %s', (_, read, isPaused) => {
  test('of takeUntil', () => {
    const stop = new Subject();
    const seen = watch(concat(of(1), NEVER).pipe(takeUntil(read(stop)), stuck));
    stop.next();
    expect(stop.observed).toBe(isPaused);
    seen.subscription.unsubscribe();
  });

  test.each([
    ['withLatestFrom', (orders, prices) => orders.pipe(withLatestFrom(prices)), [2, 10], [2, 20]],
    ['combineLatest', (orders, prices) => combineLatest([orders, prices]), [2, 10], [2, 20]],
    ['buffer', (orders, prices) => orders.pipe(buffer(prices)), [], [1]],
  ])('of %s', (name, combine, stale, fresh) => {
    const [orders, prices, made] = [new Subject(), new Subject(), []];
    const record = map((row) => made.push(row));
    watch(combine(orders, read(prices)).pipe(record, stuck));
    prices.next(10);
    orders.next(1);
    prices.next(20);
    if (name !== 'buffer') orders.next(2);
    expect(made.at(-1)).toEqual(isPaused ? stale : fresh);
  });
});

describe('what is subscribed after a paused source starts later', () => {
  async function run(create) {
    const { clock, slow, finish } = setUp();
    const live = new Subject();
    clock.schedule(() => live.next('live'), 10);
    clock.schedule(() => live.complete(), 1000);
    return finish(create(live).pipe(slow));
  }
  const failingOnce = (live) => {
    let tries = 0;
    return defer(() =>
      tries++
        ? live
        : concat(
            of(1, 2),
            throwError(() => boom),
          ),
    );
  };
  const endingOnce = (live) => {
    let tries = 0;
    return defer(() => (tries++ ? live : of(1, 2)));
  };

  test.each([
    ['concat', (live) => concat(pull([1, 2]), live), (live) => live.pipe(startWithHistory(pull([1, 2])))],
    [
      'retry',
      (live) => pull(failingOnce(live)).pipe(retry(1)),
      (live) => pull(failingOnce(live).pipe(retry(1))),
    ],
    [
      'repeat',
      (live) => pull(endingOnce(live)).pipe(repeat(2)),
      (live) => pull(endingOnce(live).pipe(repeat(2))),
    ],
  ])('by %s', async (_, late, cured) => {
    expect([await run(late), await run(cured)]).toEqual([
      [1, 2],
      [1, 2, 'live'],
    ]);
  });
});

test("RxJS's timeout takes a pause for silence, and that of pull does not", async () => {
  const { clock: scheduler, slow, finish } = setUp();
  const seen = watch(pull([1, 2, 3]).pipe(timeout({ each: 10, scheduler }), slow));
  await runOut(scheduler, () => seen.subscription.closed);
  expect(seen.end).toBeInstanceOf(TimeoutError);
  expect(await finish(pull(of(1, 2, 3), { timeout: 10, scheduler }).pipe(slow))).toEqual([1, 2, 3]);
});

test.each([
  ['pull', pull],
  ['a merge with a pulled input', (input) => interleave([input, [7, 8, 9]])],
])('takeUntil drops what waits in %s, unless it stops the pushed input', async (_, hold) => {
  async function run(stopsInput) {
    const { clock, slow, finish } = setUp();
    const [events, stop] = [new Subject(), new Subject()];
    clock.schedule(() => ([1, 2, 3].forEach((x) => events.next(x)), stop.next()), 1);
    const [before, after] = stopsInput ? [takeUntil(stop), identity] : [identity, takeUntil(stop)];
    return (await finish(hold(events.pipe(before)).pipe(after, slow))).filter((x) => x < 7);
  }
  expect([await run(false), await run(true)]).toEqual([[1], [1, 2, 3]]);
});

test("a job must get RxJS's window itself, where one of ours may be inside an object", async () => {
  async function run(cut, box, unbox) {
    const { clock } = setUp();
    const read = orderedMap((boxed) => unbox(boxed).pipe(toArray()));
    const seen = watch(pull([1, 2, 3, 4]).pipe(cut, map(box), read, take(1)));
    await runOut(clock, () => seen.subscription.closed);
    return seen.values;
  }
  const inObject = [(rows) => ({ rows }), ({ rows }) => rows];
  const ours = splitWindows((x) => x % 2 === 0, { separator: 'end' });
  expect(await run(windowCount(2), ...inObject)).toEqual([]);
  expect(await run(windowCount(2), identity, identity)).toEqual([[1, 2]]);
  expect(await run(ours, ...inObject)).toEqual([[1, 2]]);
});

test("a window of RxJS's that has to wait loses values, unless pull stands before it", async () => {
  async function run(pace) {
    const { write, finish } = setUp();
    const read = (window) => window.pipe(toArray(), concatMap(write));
    const burst = orderedMap(write, { concurrency: 4 });
    return (await finish(pull([1, 2, 3, 4]).pipe(burst, pace, windowCount(2), orderedMap(read)))).flat();
  }
  expect([await run(identity), await run((source) => pull(source))]).toEqual([
    [1, 2],
    [1, 2, 3, 4],
  ]);
});
