import * as more from 'more-rxjs';
import { identity, map, NEVER, Subject, timer } from 'rxjs';
import { Clock, timeline } from '../support/clock';
import { pinEach, pinPairs } from '../support/pin';
import { createProbe } from '../support/probe';
import { pullable, settle, upTo, watch } from '../support/streams';

const { batchCount, interleave, mergeSorted, splitBetween, splitWhen } = more;
const HOUR = 3_600_000;

// prettier-ignore
pinPairs([
  ['a silent input is waited for once, and then skipped', (A, B) => mergeSorted([A, B], identity, { maxIdle: 50 }), ['5ms 1 24ms 2 39ms 3', '-'], '55ms (12) 11ms 3', ['^', '^']],
  ['the waits run side by side', (A, B) => mergeSorted([NEVER, A, B, NEVER], identity, { maxIdle: 3 }), ['-1', '-'], '----1', ['^', '^']],
  ['each input has its own wait', (A, B) => mergeSorted([A, B, [9]], identity, { maxIdle: 4 }), ['-1', '--2'], '--1---2---9', ['^', '^']],
  ['an input that has spoken is waited for again, and a late value is emitted', (A, B) => mergeSorted([A, B], identity, { maxIdle: 2 }), ['5--------7', '----1'], '--5---1----7', ['^', '^']],
  ['a wait does not run while nothing is held', (A, B) => interleave([A, B], { maxIdle: 3 }), ['a-------b', '-'], 'a----------b', ['^', '^']],
  ['the turn stays with an idle input until a value is held', (A, B) => interleave([A, B], { maxIdle: 1 }), ['-----a', '1---2|'], '-1--2a', ['^', '^----!']],
  ['maxIdle of Infinity is none', (A, B) => mergeSorted([A, B], identity, { maxIdle: Infinity, maxWait: 2 }), ['1', '-'], '--1', ['^', '^']],
]);

describe.each([
  [
    'mergeSorted',
    (inputs, options) => mergeSorted(inputs, identity, options),
    (options) => more.mergeSortedAll(identity, options),
  ],
  ['interleave', interleave, more.interleaveAll],
])('%s', (name, create, createAll) => {
  let scheduler;
  const start = (stream) => {
    const times = [];
    return Object.assign(
      watch(stream, () => times.push(scheduler.time)),
      { times },
    );
  };
  beforeEach(() => (scheduler = new Clock()));

  test('refuses it beside maxWait', () => {
    expect(() => create([], { maxIdle: 1, maxWait: 2 })).toThrow(
      new TypeError(`${name}: maxIdle must be left out when maxWait is set, got 1`),
    );
  });

  test.each([0, HOUR, -HOUR])(
    'has a timer only while a value is held, whatever the clock says: %p',
    (jump) => {
      const source = new Subject();
      const seen = start(create([NEVER, source], { maxIdle: 100, scheduler }));
      scheduler.advance(500);
      expect(scheduler.started).toBe(0);
      source.next(1);
      scheduler.skew = jump;
      scheduler.advance(100);
      source.next(2);
      expect([seen.times, scheduler.timers.size]).toEqual([[600, 600], 0]);
    },
  );

  test('leaves no timer when the subscriber leaves', () => {
    start(create([NEVER, [1]], { maxIdle: 100, scheduler })).subscription.unsubscribe();
    expect([scheduler.started, scheduler.timers.size]).toEqual([1, 0]);
  });

  test.each([
    [0, 570],
    [70, 500],
    [HOUR, 600],
    [-HOUR, 600],
  ])('stops the wait during a pause; a jump of %p', (jump, time) => {
    scheduler.skew = 1000;
    const probe = createProbe();
    const seen = start(create([NEVER, [1]], { maxIdle: 100, scheduler }).pipe(probe.here));
    scheduler.advance(30);
    scheduler.skew += jump;
    const hold = probe.pause();
    expect(scheduler.timers.size).toBe(0);
    scheduler.advance(470);
    hold.unsubscribe();
    scheduler.advance(500);
    expect(seen.times).toEqual([time]);
  });

  test('waits for an open outer stream, afresh with each input', () => {
    const outer = new Subject();
    const seen = start(outer.pipe(createAll({ maxIdle: 100, scheduler })));
    outer.next([1, 3]);
    scheduler.advance(60);
    outer.next([2]);
    scheduler.advance(500);
    expect([seen.values, seen.times[2], seen.end, scheduler.timers.size]).toEqual([
      [1, 2, 3],
      160,
      'open',
      0,
    ]);
    outer.next([4]);
    outer.complete();
    expect(seen.end).toBe('complete');
  });

  test('still waits for another input once the idle outer stream has completed', () => {
    const [outer, source] = [new Subject(), new Subject()];
    const seen = start(outer.pipe(createAll({ maxIdle: 100, scheduler })));
    [NEVER, source].forEach((input) => outer.next(input));
    source.next(1);
    scheduler.advance(50);
    outer.complete();
    scheduler.advance(50);
    expect(seen.times).toEqual([100]);
  });

  test('keeps a pulled input one value ahead', async () => {
    const log = { read: 0, released: 0 };
    watch(create([NEVER, pullable['async iterable'](log)], { maxIdle: 100, scheduler, maxBuffer: 0 }));
    await settle();
    expect(log.read).toBe(1);
  });
});

async function* later(values) {
  yield* values;
}

test('a merge of async generators needs no timer per value', async () => {
  const scheduler = new Clock();
  const inputs = upTo(4).map((first) => later(upTo(500).map((i) => i * 4 + first)));
  const seen = watch(mergeSorted(inputs, identity, { maxIdle: 100, scheduler }));
  await settle();
  expect([seen.values, seen.end, scheduler.timers.size]).toEqual([upTo(2000), 'complete', 0]);
  expect(scheduler.started).toBeLessThan(10);
});

test('writes that take longer than maxIdle do not upset the order', async () => {
  const scheduler = new Clock();
  const write = (x) => timer(30, scheduler).pipe(map(() => x));
  const merged = mergeSorted([later([1, 2, 3, 4]), later([5])], identity, { maxIdle: 10, scheduler });
  const seen = watch(merged.pipe(more.orderedMap(write)));
  while (scheduler.time < 200) {
    await settle();
    scheduler.advance(5);
  }
  expect(seen).toMatchObject({ values: [1, 2, 3, 4, 5], end: 'complete' });
});

const zero = (x) => x === 0;
const values = { e: [], a: [1], b: [2], c: [1, 2], d: [1, 2, 3], s: [0], t: [0, 1, 2], u: [2, 0, 3] };

// prettier-ignore
pinEach([
  ['a batch at a pause', batchCount(9, { maxIdle: 30, maxWait: 100 }), '1 19ms 2 19ms 3', '70ms d', '^', { values }],
  ['maxWait caps it', batchCount(Infinity, { maxIdle: 3, maxWait: 5 }), '1-2-3', '-----d', '^', { values }],
  ['it is enough for a size of Infinity', batchCount(Infinity, { maxIdle: 2 }), '1---2', '--a---b', '^', { values }],
  ['the last stack trace', splitWhen(zero, { separator: 'start', maxIdle: 100 }), '012', '102ms t', '^', { values }],
  ['a separator that follows adds no empty group, but the next does', splitWhen(zero, { maxIdle: 2 }), '1---00', '--a--e', '^', { values }],
  ['nor does completion', splitWhen(zero, { maxIdle: 2 }), '1---|', '--a-|', '^---!', { values }],
  ['an empty group is not sent', splitWhen(zero, { maxIdle: 2 }), '10----|', '-a----(e|)', '^-----!', { values }],
  ['a separator that ends its group is a value', splitWhen(zero, { separator: 'end', maxIdle: 2 }), '1---0---|', '--a-s---|', '^-------!', { values }],
  ['a pause is no cut for maxSplits', splitWhen(zero, { maxSplits: 1, maxIdle: 2 }), '1---0203|', '--a-----(u|)', '^-------!', { values }],
  ['splitBetween', splitBetween((a, b) => a > b, { maxIdle: 2 }), '12----1|', '---c---(a|)', '^------!', { values }],
]);

describe.each([
  ['batchCount', (options) => batchCount(2000, options)],
  ['splitWhen', (options) => splitWhen((x) => x === 'cut', options)],
])('%s', (name, create) => {
  test.each([
    ['runs', identity],
    ['stands still', (clock) => Object.assign(clock, { now: () => 0 })],
  ])('a burst shares its timers, and the pause is exact, when the clock %s', (_, change) => {
    const [scheduler, source] = [change(new Clock()), new Subject()];
    const seen = watch(source.pipe(create({ maxIdle: 100, scheduler })));
    upTo(1000).forEach((x) => source.next(x));
    expect(scheduler.started).toBe(3);
    scheduler.advance(60);
    source.next(0);
    scheduler.advance(99);
    expect(seen.values).toEqual([]);
    scheduler.advance(1);
    expect([seen.values.length, scheduler.timers.size]).toEqual([1, 0]);
  });

  test('no timer outlasts its group, or the subscriber', () => {
    const [scheduler, source] = [new Clock(), new Subject()];
    const seen = watch(source.pipe(create({ maxIdle: 100, scheduler })));
    [...upTo(1999), 'cut'].forEach((x) => source.next(x));
    expect([seen.values.length, scheduler.timers.size]).toEqual([1, 0]);
    [1, 2].forEach((x) => source.next(x));
    seen.subscription.unsubscribe();
    expect(scheduler.timers.size).toBe(0);
  });
});

test('many inputs that fell silent at different times are each skipped when their own time is up', () => {
  const [scheduler, inputs] = [new Clock(), upTo(9).map(() => new Subject())];
  const [first, ...others] = inputs;
  const log = timeline(scheduler, more.interleave(inputs, { maxIdle: 100, scheduler }));
  // Values of the first input wait until 8, so that much time counts. The others fall silent at 1, 2, … 8.
  for (const value of ['a', 'b']) first.next(value);
  for (const input of others) {
    scheduler.advance(1);
    input.next('x');
  }
  scheduler.advance(492);
  others[7].next('y');
  scheduler.advance(200);
  // The wait for the seventh had counted for 1 ms.
  expect(log.slice(-2)).toEqual(['b@8', 'y@599']);
});

test('many silences that share a timer leave none at unsubscription', () => {
  const [scheduler, inputs] = [new Clock(), upTo(8).map(() => new Subject())];
  const seen = watch(interleave(inputs, { maxIdle: 100, scheduler }));
  // A first value keeps time counting, while the others fall silent a millisecond apart.
  inputs[7].next('first');
  for (const input of inputs.slice(0, 7)) {
    scheduler.advance(1);
    input.next('in turn');
  }
  inputs[7].next('waits');
  expect(scheduler.timers.size).toBe(2);
  seen.subscription.unsubscribe();
  expect(scheduler.timers.size).toBe(0);
});
