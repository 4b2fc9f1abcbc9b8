// Who waits for whom.
import { PassThrough, Readable } from 'node:stream';
import * as more from 'more-rxjs';
import {
  asapScheduler,
  BehaviorSubject,
  catchError,
  concat,
  concatAll,
  concatMap,
  connect,
  defer,
  EMPTY,
  from,
  groupBy,
  identity,
  ignoreElements,
  lastValueFrom,
  map,
  merge,
  mergeMap,
  NEVER,
  Observable,
  observeOn,
  of,
  range,
  retry,
  share,
  Subject,
  switchMap,
  take,
  takeUntil,
  tap,
  throwError,
  toArray,
  windowCount,
} from 'rxjs';
import { taking } from '../support/clock';
import { setUp, stuck } from '../support/flow';
import { awaited, boom, byHand, iterated, pullable, settle, upTo, valuesOf, watch } from '../support/streams';

const { batchMap, concurrentMap, interleave, mergeSorted, orderedMap, pull, toAsyncIterable } = more;

const soon = from(Promise.resolve());
const failing = throwError(() => boom);

describe('a source waits for a consumer further down its own subscription', () => {
  test.each([
    ['at once', identity],
    ['by switchMap', (rows$) => soon.pipe(switchMap(() => rows$))],
    ['by concat', (rows$) => concat(soon.pipe(ignoreElements()), rows$)],
    [
      'by catchError',
      (rows$) =>
        soon.pipe(
          concatMap(() => failing),
          catchError(() => rows$),
        ),
    ],
    [
      'by retry',
      (rows$, tries = [soon.pipe(concatMap(() => failing)), rows$]) =>
        defer(() => tries.shift()).pipe(retry(1)),
    ],
    [
      'by a fallback',
      (rows$) =>
        soon.pipe(
          ignoreElements(),
          more.fallbackIfEmptyFactory(() => rows$),
        ),
    ],
    ['by a job', (rows$) => of(0).pipe(orderedMap(() => soon.pipe(switchMap(() => rows$))))],
    ['by a job of latestMap', (rows$) => of(0).pipe(more.latestMap(() => rows$))],
    [
      'above operators of ours',
      (rows$) => rows$.pipe(more.batchCount(1), more.splitWhen(Boolean, { separator: 'end' })),
    ],
    ['above groupBy', (rows$) => rows$.pipe(groupBy(identity), mergeMap(identity))],
    [
      'by an outer stream',
      (rows$) =>
        rows$.pipe(
          map((x) => of(x)),
          more.interleaveAll(),
        ),
    ],
  ])('subscribed %s', async (_, place) => {
    const { log, rows } = setUp();
    watch(place(pull(rows())).pipe(stuck));
    await settle();
    expect(log.read).toBe(2);
  });

  test('and for no other: of two subscribers to one pipeline, one may be stuck', async () => {
    const { write, finish } = setUp();
    const jobs = [() => NEVER];
    const pipeline = defer(() => pull([1, 2, 3]).pipe(orderedMap(jobs.shift() ?? write)));
    watch(pipeline);
    expect(await finish(pipeline)).toEqual([1, 2, 3]);
  });

  test('not for one above it, nor for one beside it', () => {
    const full = of(0).pipe(orderedMap(() => concat(of('x'), NEVER)));
    expect(watch(merge(pull(full), pull(['y']))).values).toEqual(['x', 'y']);
  });

  test('an endless generator still stops at a take', () => {
    const { log, rows } = setUp();
    expect([
      valuesOf(
        pull(rows()).pipe(
          orderedMap((x) => [x]),
          take(3),
        ),
      ),
      log.read,
    ]).toEqual([[0, 1, 2], 3]);
  });

  test.each([
    ['share', share()],
    ['connect', connect(identity)],
    [
      'an operator with its own observer',
      (source) => new Observable((subscriber) => source.subscribe((x) => subscriber.next(x))),
    ],
  ])('%s ends that, and broadcast carries it across', (_, operator) => {
    const { log, rows } = setUp();
    const limited = orderedMap(() => NEVER, { maxBuffer: 9 });
    expect(watch(pull(upTo(99)).pipe(operator, limited)).end.message).toMatch(
      /broadcast where a Subject, share, connect, groupBy/,
    );
    expect([watch(pull(rows()).pipe(more.broadcast(operator), limited)).end, log.read]).toEqual(['open', 2]);
  });

  test('and so does a consumer inside a group', () => {
    const inGroup = mergeMap(orderedMap(() => NEVER, { maxBuffer: 9 }));
    expect(
      watch(
        pull(upTo(99)).pipe(
          groupBy(() => 0),
          inGroup,
        ),
      ).end,
    ).toBeInstanceOf(more.BufferLimitError);
  });
});

describe('a job', () => {
  test.each([
    [
      'awaits, and then runs a pipeline',
      (x) => soon.forEach(identity).then(() => lastValueFrom(pull([x]).pipe(orderedMap(async (y) => y)))),
    ],
    ['opens a cursor, and then pulls it', (x) => soon.pipe(switchMap(() => pull([x])))],
    [
      'retries its source',
      (x, tries = [concat(soon.pipe(ignoreElements()), failing), [x]]) =>
        defer(() => pull(tries.shift())).pipe(retry(1)),
    ],
    ['has a source after a header', (x) => concat(soon.pipe(ignoreElements()), pull([x]))],
  ])('that %s does not wait for its own consumer', async (_, job) => {
    expect(await awaited(pull([1, 2]).pipe(orderedMap((x) => job(x))))).toEqual({
      values: [1, 2],
      end: 'complete',
    });
  });

  test('nor does the body of a loop, which may run the same pipeline', async () => {
    const numbers = toAsyncIterable(pull([1, 2]));
    const pairs = [];
    for await (const a of numbers) for (const b of (await iterated(numbers)).values) pairs.push(a * 10 + b);
    expect(pairs).toEqual([11, 12, 21, 22]);
  });

  test('may be a pipeline with consumers, at any depth', async () => {
    const { slow, finish } = setUp();
    const nested = (name, depth) =>
      pull([`${name}1`, `${name}2`]).pipe(depth > 0 ? orderedMap((part) => nested(part, depth - 1)) : slow);
    expect((await finish(nested('', 2).pipe(slow))).join(' ')).toBe('111 112 121 122 211 212 221 222');
  });

  test('which pause no other job', async () => {
    const { clock, slow, finish } = setUp();
    await finish(pull(upTo(8)).pipe(concurrentMap(() => pull(upTo(4)).pipe(slow), { concurrency: 8 })));
    expect(clock.time).toBe(200);
  });

  test('has its stream paused by a consumer further down: two batches and one row are read', () => {
    const { log, rows } = setUp();
    watch(
      pull(['a', 'b']).pipe(
        orderedMap(rows),
        batchMap(500, () => NEVER),
      ),
    );
    expect(log.read).toBe(1001);
  });

  test('also with a scheduler between', async () => {
    const { log, rows } = setUp();
    async function* later() {
      yield* rows();
    }
    watch(
      soon.pipe(
        switchMap(() => of(0).pipe(orderedMap(later))),
        observeOn(asapScheduler),
        stuck,
      ),
    );
    await settle();
    expect(log.read).toBeLessThanOrEqual(4);
  });

  test.each(Object.entries(pullable))('and by hand, as a %s', async (_, create) => {
    const { log, probe } = setUp();
    const input = create(log);
    const seen = watch(of(input).pipe(orderedMap(identity), probe.here), (x) => x === 2 && probe.pause());
    await settle();
    expect([seen.values, log.read - (input.readableLength ?? 0)]).toEqual([[0, 1, 2], 4]);
    seen.subscription.unsubscribe();
    await settle();
    expect(log.released).toBe(1);
  });

  test.each([
    ['a stream', identity, 1],
    ['a pipeline', pull, 2],
  ])('has %s paused until its turn, where results are in order', (_, wrap, read) => {
    const { log, rows } = setUp();
    const first = new Subject();
    const seen = watch(
      of(0, 1).pipe(
        orderedMap((x) => (x ? wrap(rows()) : first), { concurrency: 3 }),
        take(5),
      ),
    );
    expect(log.read).toBe(read);
    first.complete();
    expect(seen.values).toEqual(upTo(5));
    expect(
      watch(of(0, 1).pipe(concurrentMap((x) => (x ? wrap(upTo(2).values()) : NEVER), { concurrency: 3 })))
        .values,
    ).toEqual([0, 1]);
  });

  test('may feed its own source', async () => {
    const { slow, finish } = setUp();
    const pages = new BehaviorSubject(1);
    const crawl = pages.pipe(
      slow,
      orderedMap((x) => new Set([x * 2, x * 2 + 1])),
      tap((x) => pages.next(x)),
      take(6),
    );
    expect(await finish(crawl)).toEqual([2, 3, 4, 5, 6, 7]);
  });

  test('may read a group of groupBy', async () => {
    const project = (group) => group.pipe(orderedMap((x) => new Set([x, x + 0.5])));
    const stream = pull([0, 1, 3, 2]).pipe(
      groupBy((x) => x % 2),
      orderedMap(project, { concurrency: 2 }),
    );
    expect(await setUp().finish(stream)).toEqual([0, 0.5, 2, 2.5, 1, 1.5, 3, 3.5]);
  });

  describe.each([
    ['orderedMap', (project) => orderedMap(project)],
    ['concurrentMap', (project) => concurrentMap(project, { concurrency: 1 })],
    ['concurrentMap with a key', (project) => concurrentMap(project, { concurrency: 1, key: () => 0 })],
    ['batchMap', (project) => batchMap(1, ([window]) => project(window))],
  ])('of %s', (_, consumer) => {
    test("may read a window of RxJS's", async () => {
      const { write, finish } = setUp();
      const stream = pull(upTo(8)).pipe(
        windowCount(3),
        consumer((window) => window.pipe(toArray(), concatMap(write))),
      );
      expect((await finish(stream)).join(' ')).toBe('0,1,2 3,4,5 6,7');
    });
  });
});

describe('sources before one consumer', () => {
  const sharesOf = (values) =>
    ['a', 'b', 'c'].map((tag) => values.filter((value) => value[0] === tag).length);

  test('take turns, also before several stages', async () => {
    const { rows, slow, finish } = setUp();
    const stream = merge(...['a', 'b', 'c'].map((tag) => pull(rows(tag)))).pipe(slow, slow, take(31));
    expect(sharesOf(await finish(stream))).toEqual([11, 10, 10]);
  });

  test('leave their turns to the values that wait below them', async () => {
    const { log, rows, slow, finish } = setUp();
    await finish(pull(pull(rows()).pipe(concatMap((x) => [x, x, x, x]))).pipe(slow, take(100)));
    expect(log.read).toBeLessThanOrEqual(27);
  });

  test('are not starved by a merge below them that has stopped waiting for them', () => {
    const { clock, rows } = setUp();
    const [late, { calls, project, jobs }] = [new Subject(), byHand()];
    const merged = interleave([pull(late).pipe(map(identity)), rows('b')], { maxIdle: 0, scheduler: clock });
    watch(merged.pipe(orderedMap(project)));
    clock.advance(1);
    late.next('a');
    upTo(3).forEach((i) => calls[i].complete());
    expect(jobs()).toContain('a');
  });

  test('wake one after another, never inside each other', () => {
    const { probe } = setUp();
    const [hold, order] = [probe.pause(), []];
    const blink = tap((name) => (order.push(name), probe.pause().unsubscribe(), order.push(name)));
    watch(merge(pull(['a']), pull(['b'])).pipe(blink, probe.pauses));
    hold.unsubscribe();
    expect(order).toEqual(['a', 'a', 'b', 'b']);
  });

  test('do not overflow the stack when concatMap starts each inside the end of the one before', async () => {
    const { probe, finish, write } = setUp();
    const oneByOne = concatMap((x) => pull([x]));
    const hold = probe.pause();
    const seen = watch(range(0, 20_000).pipe(oneByOne, probe.pauses));
    hold.unsubscribe();
    expect([seen.values.length, seen.end]).toEqual([20_000, 'complete']);
    expect(await finish(range(0, 20_000).pipe(oneByOne, batchMap(5000, write), concatAll()))).toEqual(
      upTo(20_000),
    );
  });

  test('leave nothing in the line when they go', () => {
    const [sources, { probe }] = [new Subject(), setUp()];
    const pause = probe.pause();
    const seen = watch(merge(pull(['stays']), sources.pipe(switchMap(identity))).pipe(probe.here));
    for (let i = 0; i < 1000; i++) sources.next(pull([i]));
    expect(probe.rows()).toHaveLength(2);
    pause.unsubscribe();
    expect(seen.values).toEqual(['stays', 999]);
  });
});

describe('an operator with several inputs', () => {
  const piped = (input) => pull(input).pipe(map(identity));

  test('of piped inputs is about two batches ahead', () => {
    const { log, rows } = setUp();
    watch(mergeSorted([piped(rows()), piped(rows())], identity).pipe(batchMap(1000, () => NEVER)));
    expect(log.read).toBeGreaterThan(2000);
    expect(log.read).toBeLessThanOrEqual(2000 + 2 * 17);
  });

  test.each([
    ['mergeSorted', (inputs, options) => mergeSorted(inputs, identity, options)],
    ['joinSorted', (inputs, options) => more.joinSorted(inputs, identity, options)],
    ['interleave', interleave],
    ['zipLongest', more.zipLongest],
    ['cartesianProduct', more.cartesianProduct],
    ['except', ([source, other], options) => source.pipe(more.except(other, options))],
  ])('pauses the input that is ahead, within a small maxBuffer: %s', (_, create) => {
    const { log, rows } = setUp();
    const other = new Subject();
    const seen = watch(create([piped(rows()), other], { maxBuffer: 12 }));
    upTo(5).forEach((x) => other.next(x));
    expect(seen.end).toBe('open');
    // Those that have gone, one in the lane, and one that pull has read ahead.
    expect(log.read).toBeLessThanOrEqual(6 + 2);
  });

  test('but not with maxWait', () => {
    const { clock, rows } = setUp();
    const merged = mergeSorted([piped(rows()), NEVER], identity, {
      maxWait: 5,
      scheduler: clock,
      maxBuffer: 99,
    });
    expect(watch(merged).end).toBeInstanceOf(more.BufferLimitError);
  });

  test('takes 20,000 piped inputs', () => {
    expect(
      valuesOf(
        mergeSorted(
          upTo(20_000).map((x) => piped([x, x + 20_000])),
          identity,
        ),
      ),
    ).toEqual(upTo(40_000));
  });

  test.each([
    ['live feeds', (a, b) => interleave([a, b]), 'a1 b1 a2 b2 a3 b3'],
    ['an array that has ended', (a) => mergeSorted([['a0'], a], identity), 'a0 a1 a2 a3'],
  ])('keeps no value back from a takeUntil, with %s', async (_, create, expected) => {
    const { slow, finish } = setUp();
    const [a, b, stop] = upTo(3).map(() => new Subject());
    const done = finish(create(a, b).pipe(takeUntil(stop), slow));
    for (const x of [1, 2, 3]) [a.next(`a${x}`), b.next(`b${x}`)].forEach(identity);
    stop.next();
    expect((await done).join(' ')).toBe(expected);
  });

  test('lets urgent jobs go first, if their Observables are wrapped in pull', () => {
    const { clock, slow } = setUp();
    const [urgent, routine] = [new Subject(), new Subject()];
    const seen = watch(
      mergeSorted([pull(urgent), pull(routine)], (job) => job[0], { maxIdle: 0, scheduler: clock }).pipe(
        slow,
      ),
    );
    ['b1', 'b2', 'b3'].forEach((job) => routine.next(job));
    clock.advance(1);
    urgent.next('a1');
    clock.advance(500);
    expect(seen.values).toEqual(['b1', 'a1', 'b2', 'b3']);
  });

  test("keeps the limit of a pull's own queue, and its refusal of a second reading", () => {
    expect(watch(interleave([NEVER, pull(of(1, 2), { maxBuffer: 1 })])).end.operator).toBe('pull');
    const once = pull([1].values());
    expect(valuesOf(interleave([once]))).toEqual([1]);
    for (const again of [once, more.zipLongest([once])])
      expect(watch(again).end.message).toMatch(/can be read only once/);
  });
});

describe("an input's error waits behind the values that a consumer has refused", () => {
  function* oneToFour() {
    yield* [1, 2, 3, 4];
    throw boom;
  }
  const later = (stream, act) => (settle().then(() => act(stream)), stream);
  const writeAll = (stream) => [1, 2, 3, 4].forEach((x) => stream.write(x));

  describe.each([
    ['pull', pull],
    ['a merge', (input) => mergeSorted([pull(input), [9]], identity)],
    ['a job', (input) => of(0).pipe(orderedMap(() => input))],
  ])('in %s', (_, read) => {
    test.each([
      ['an Observable', () => concat(of(1, 2, 3, 4), failing)],
      ['a generator', oneToFour],
      ['a stream that reads ahead', () => Readable.from(oneToFour(), { highWaterMark: 16 })],
      [
        'a stream that is destroyed',
        () =>
          later(
            new PassThrough({ objectMode: true }),
            (stream) => (writeAll(stream), settle().then(() => stream.destroy(boom))),
          ),
      ],
      [
        'a stream that ends and then fails, as a gRPC call does',
        () =>
          later(
            new PassThrough({ objectMode: true }),
            (stream) => (writeAll(stream), stream.end(), settle().then(() => stream.emit('error', boom))),
          ),
      ],
    ])('%s', async (_, create) => {
      const slowly = orderedMap(async (x) => (await settle(), await settle(), await settle(), x));
      expect(await awaited(read(create()).pipe(slowly))).toEqual({ values: [1, 2, 3, 4], end: boom });
    });
  });

  test('but not behind a silent input', async () => {
    const { probe } = setUp();
    const [stream, hold] = [new PassThrough({ objectMode: true }), probe.pause()];
    const seen = watch(mergeSorted([stream, concat(of(2), NEVER)], identity).pipe(probe.pauses));
    writeAll(stream);
    await settle();
    stream.destroy(boom);
    await settle();
    expect(seen.end).toBe('open');
    hold.unsubscribe();
    await settle();
    expect(seen).toMatchObject({ values: [1, 2, 2], end: boom });
  });

  test('and no other input is read into the void meanwhile', () => {
    const { clock, log, rows } = setUp();
    const inputs = [
      pull(rows()).pipe(map(identity)),
      pull(concat(of(0, 0, 0), taking(clock, 1).pipe(concatMap(() => failing)))),
      EMPTY,
    ];
    const seen = watch(interleave(inputs).pipe(orderedMap((x) => taking(clock, 5, x))));
    clock.advance(99);
    expect(seen.end).toBe(boom);
    expect(log.read).toBeLessThan(40);
  });
});
