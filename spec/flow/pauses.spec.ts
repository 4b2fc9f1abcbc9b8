// Time limits during a pause, and while the thread is busy.
import { stat } from 'node:fs/promises';
import * as more from 'more-rxjs';
import { concat, defer, from, identity, map, merge, NEVER, noop, of, Subject, takeUntil, tap } from 'rxjs';
import { Clock, runOut, taking, timeline } from '../support/clock';
import { createProbe } from '../support/probe';
import { awaited, boom, watch } from '../support/streams';

const { orderedMap, pull } = more;

describe('before a slow consumer', () => {
  const isEntry = (line) => line[0] !== ' ';
  const log = ['a', ' 1', ' 2', 'b', ' 3', 'c'];
  const entries = [['a', ' 1', ' 2'], ['b', ' 3'], ['c']];
  test.each([
    [
      'resequence',
      [1, 3, 5, 2, 4, 6],
      (options) => more.resequence(identity, { ...options, maxWait: 20, onGap: noop }),
      [1, 2, 3, 4, 5, 6],
    ],
    [
      'sortWithin',
      [2, 1, 4, 3, 6, 5, 8, 7],
      (options) => more.sortWithin(identity, { ...options, size: 2, maxWait: 20, outOfOrder: 'drop' }),
      [1, 2, 3, 4, 5, 6, 7, 8],
    ],
    [
      'splitWhen',
      log,
      (options) => more.splitWhen(isEntry, { ...options, separator: 'start', maxIdle: 20 }),
      entries,
    ],
    [
      'splitBetween',
      log,
      (options) => more.splitBetween((_, line) => isEntry(line), { ...options, maxIdle: 20 }),
      entries,
    ],
    [
      'batchCount',
      [2, 2, 1, 2],
      (options) => more.batchCount(9, { ...options, maxWait: 20, maxWeight: 3, weight: identity }),
      [[2], [2, 1], [2]],
    ],
  ])('%s is right', async (_, input, create, expected) => {
    const scheduler = new Clock();
    const seen = watch(
      pull(input).pipe(
        create({ scheduler }),
        orderedMap((x) => taking(scheduler, 50, x)),
      ),
    );
    await runOut(scheduler);
    expect(seen.values).toEqual(expected);
  });

  test.each([['maxIdle'], ['maxWait']])('a merge of piped inputs with %s is in order', async (limit) => {
    const scheduler = new Clock();
    const inputs = [
      [1, 2, 3, 7],
      [4, 5, 6],
    ].map((values) => pull(values).pipe(map(identity)));
    const merged = more.mergeSorted(inputs, identity, { [limit]: 20, scheduler, maxBuffer: 9 });
    const seen = watch(merged.pipe(orderedMap((x) => taking(scheduler, 50, x))));
    await runOut(scheduler);
    expect(seen.values).toEqual([1, 2, 3, 4, 5, 6, 7]);
  });
});

/** Each holds a value of 2 for ten milliseconds. */
const limited = [
  ['maxWait of batchCount', (options) => more.batchCount(9, { ...options, maxWait: 10 })],
  ['maxIdle of batchCount', (options) => more.batchCount(9, { ...options, maxIdle: 10 })],
  ['maxIdle of splitWhen', (options) => more.splitWhen(() => false, { ...options, maxIdle: 10 })],
  ['maxWait of sortWithin', (options) => more.sortWithin(identity, { ...options, maxWait: 10 })],
  [
    'maxWait of resequence',
    (options) => more.resequence(identity, { ...options, start: 0, maxWait: 10, onGap: noop }),
  ],
];

describe.each([
  ...limited,
  ['maxWait of batchMap', (options) => more.batchMap(9, of, { ...options, maxWait: 10 })],
])('%s', (_, create) => {
  function setUp(wrap = (source, operator) => pull(source).pipe(operator)) {
    const [probe, scheduler, source, times] = [createProbe(), new Clock(), new Subject(), new Set()];
    const note = tap(() => times.add(scheduler.time));
    const seen = watch(wrap(source, create({ scheduler })).pipe(note, probe.pauses));
    return { probe, scheduler, source, seen, times: () => [...times] };
  }

  test('stands still while its source is paused from below, and runs on from there', () => {
    const { probe, scheduler, source, times } = setUp();
    scheduler.advance(100);
    source.next(2);
    for (const open of [3, 4]) {
      scheduler.advance(open);
      const pause = probe.pause();
      expect(scheduler.timers.size).toBe(0);
      scheduler.advance(50);
      pause.unsubscribe();
    }
    scheduler.advance(50);
    expect([times(), scheduler.timers.size]).toEqual([[210], 0]);
  });

  test('sets no timer for a pause while nothing waits', () => {
    const { probe, scheduler } = setUp();
    probe.pause().unsubscribe();
    expect(scheduler.started).toBe(0);
  });

  test('starts only when the pause is over', () => {
    const { probe, scheduler, source, times } = setUp((source, operator) =>
      merge(source, pull(NEVER)).pipe(operator),
    );
    const pause = probe.pause();
    source.next(2);
    scheduler.advance(50);
    pause.unsubscribe();
    scheduler.advance(50);
    expect(times()).toEqual([60]);
  });

  test('never stands still with no source above it', () => {
    const { probe, scheduler, source, times } = setUp((source, operator) => source.pipe(operator));
    probe.pause();
    source.next(2);
    scheduler.advance(50);
    expect(times()).toEqual([10]);
  });

  test('runs on when the source that waited has gone', () => {
    const stop = new Subject();
    const { probe, scheduler, source, times } = setUp((source, operator) =>
      merge(source, pull(NEVER).pipe(takeUntil(stop))).pipe(operator),
    );
    probe.pause();
    source.next(2);
    scheduler.advance(50);
    stop.next();
    scheduler.advance(50);
    expect(times()).toEqual([60]);
  });

  test.each([
    [
      'a consumer further up',
      (source, operator) =>
        pull(source).pipe(
          orderedMap((x) => concat(of(x), NEVER)),
          operator,
        ),
    ],
    [
      'the consumer whose result it is in',
      (source, operator) => pull([0, 1]).pipe(orderedMap(() => pull(source).pipe(operator))),
    ],
  ])('runs on under the hold of %s', (_, wrap) => {
    const { scheduler, source, times } = setUp(wrap);
    source.next(2);
    scheduler.advance(50);
    expect(times()).toEqual([10]);
  });

  test.each([
    ['unsubscribing', ({ seen }) => seen.subscription.unsubscribe(), 'open'],
    ['an error', ({ source }) => source.error(boom), boom],
    ['completion', ({ source }) => source.complete(), 'complete'],
  ])('leaves nothing behind after %s', (_, finish, end) => {
    const scene = setUp();
    scene.source.next(2);
    const pause = scene.probe.pause();
    finish(scene);
    pause.unsubscribe();
    expect([scene.seen.end, scene.scheduler.timers.size]).toEqual([end, 0]);
  });
});

test('a value that comes after a pause starts maxIdle afresh', () => {
  const [probe, scheduler, source] = [createProbe(), new Clock(), new Subject()];
  const seen = watch(pull(source).pipe(more.batchCount(9, { maxIdle: 10, scheduler }), probe.pauses));
  source.next(1);
  scheduler.advance(8);
  probe.pause().unsubscribe();
  source.next(2);
  scheduler.advance(9);
  expect(seen.values).toEqual([]);
  scheduler.advance(1);
  expect(seen.values).toEqual([[1, 2]]);
});

test.each([
  ['pulled', identity],
  ['piped', (input) => pull(input).pipe(map(identity))],
])('the maxIdle of a merge with a %s input stands still, though it has nothing to emit', (_, wrap) => {
  const [probe, scheduler] = [createProbe(), new Clock()];
  const log = timeline(
    scheduler,
    more.mergeSorted([wrap([1, 2]), NEVER], identity, { maxIdle: 10, scheduler }).pipe(probe.pauses),
  );
  scheduler.advance(4);
  const pause = probe.pause();
  scheduler.advance(50);
  pause.unsubscribe();
  scheduler.advance(50);
  expect(log).toEqual(['1@60', '2@60']);
});

describe('a maxIdle that runs out while the thread is busy', () => {
  const block = (duration) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, duration);

  /** Real I/O, whose answer is ready during the block and is seen only in the next turn of the event loop. */
  async function* afterBlock(value) {
    await new Promise((resolve) => setImmediate(resolve));
    const answer = stat('.');
    block(60);
    await answer;
    yield value;
  }

  test('first gives the inputs of a merge a turn', async () => {
    const merged = more.mergeSorted([[2, 3], afterBlock(1)], identity, { maxIdle: 20 });
    expect((await awaited(merged)).values).toEqual([1, 2, 3]);
  });

  test.each([
    ['splitWhen', more.splitWhen(() => false, { maxIdle: 20 })],
    ['batchCount', more.batchCount(9, { maxIdle: 20 })],
  ])('and the source of %s', async (_, operator) => {
    expect(
      (
        await awaited(
          concat(
            of(1),
            defer(() => from(afterBlock(2))),
          ).pipe(operator),
        )
      ).values,
    ).toEqual([[1, 2]]);
  });

  test.each([
    ['only its clock', 100, 0, 0],
    ['only real time', 0, 100, 0],
    ['both, by no more than timers do', 1, 1, 0],
    ['both', 2, 2, 1],
  ])('takes that turn only if it is late by both clocks: %s', (_, skew, realLateness, turns) => {
    const [scheduler, realClock] = [new Clock(), jest.spyOn(performance, 'now').mockReturnValue(500)];
    scheduler.advance(300);
    const seen = watch(concat(of(1), NEVER).pipe(more.batchCount(9, { maxIdle: 10, scheduler })));
    scheduler.skew = skew;
    realClock.mockReturnValue(510 + realLateness);
    scheduler.advance(10);
    realClock.mockRestore();
    expect([seen.values, scheduler.started]).toEqual([[[1]], 1 + turns]);
  });
});
