import { batchCount, batchMap, BufferLimitError, pauseWhile, pull } from 'more-rxjs';
import { concat, defer, from, identity, repeat, of, Subject, take, throwError, timer } from 'rxjs';
import drawn from '../../marbles/batchCount';
import { Clock, playing, timeline } from '../support/clock';
import { pin, pinDrawn, pinEach } from '../support/pin';
import { boom, valuesOf, watch } from '../support/streams';
import { stopped } from './families/stopping';

pinDrawn(drawn);

const values = { a: [1], b: [2], c: [1, 2] };
const byWeight = (maxWeight, options = {}) =>
  batchCount(Infinity, { maxWeight, weight: identity, ...options });

// prettier-ignore
pinEach([
  ['an empty source', batchCount(2), '--|', '--|', '^-!'],
  ['a source that never ends', batchCount(2), '-1-2-3-', '---c', '^', { values }],
  ['an error with nothing to flush', batchCount(2), '12-#', '-c-#', '^--!', { values }],
  ['a silent source makes no batch', batchCount(2, { maxWait: 2 }), '--------|', '--------|', '^-------!'],
  ['maxWait alone', batchCount(Infinity, { maxWait: 3 }), '1-2----|', '---c---|', '^------!', { values }],
  ['maxWait of 0 gathers one frame', batchCount(9, { maxWait: 0 }), '(12)-|', 'c----|', '^----!', { values }],
  ['maxWait of Infinity is none', batchCount(9, { maxWait: Infinity }), '1---|', '----(a|)', '^---!', { values }],
  ['a batch cut by weight restarts the wait', byWeight(2, { maxWait: 3 }), '1-2-1---|', '--(ab)-a|', '^-------!', { values }],
  ['one value at 250 ms', batchCount(9, { maxWait: 100 }), '250ms 1 500ms |', '350ms a 400ms |', '^ 750ms !', { values }],
]);

describe.each([
  ['batchCount', batchCount],
  ['batchMap', (size, options) => batchMap(size, (batch) => [batch], options)],
])('splitAfter of %s', (_, create) => {
  const batchesOf = (script, size, options) => {
    const scheduler = new Clock();
    const log = timeline(scheduler, playing(scheduler, script).pipe(create(size, { ...options, scheduler })));
    scheduler.advance(60_000);
    return log;
  };

  test('ends a batch with its marker, at once', () => {
    const options = { maxWait: 30_000, splitAfter: (value) => value === 'END' };
    expect(batchesOf('a@1 END@2 b@3 END@4', 100, options)).toEqual(['a,END@2', 'b,END@4']);
  });

  test('ends a batch when its sum is reached', () => {
    const splitAfter = (_, batch) => batch.reduce((sum, value) => sum + Number(value), 0) >= 10;
    expect(batchesOf('4@1 7@2 3@500 9@501', Infinity, { splitAfter })).toEqual(['4,7@2', '3,9@501']);
  });

  test('must not be async', () => {
    expect(() => create(1, { splitAfter: async () => true })).toThrow('splitAfter must be synchronous');
  });
});

test('a size of Infinity is refused with every option that would allow it', () => {
  expect(() => batchCount(Infinity)).toThrow(
    'maxWait, maxIdle, flushOn, splitBefore, splitAfter or maxWeight',
  );
});

test('maxBuffer limits the open batch of a size of Infinity, and no other', () => {
  const batches = (size) =>
    watch(of(1, 0, 1, 1, 0, 1, 1, 1).pipe(batchCount(size, { splitAfter: (x) => !x, maxBuffer: 2 })));
  expect(batches(Infinity)).toMatchObject({
    values: [
      [1, 0],
      [1, 1, 0],
    ],
    end: new BufferLimitError('batchCount', 2, 'the end of a batch'),
  });
  expect(batches(9).end).toBe('complete');
});

describe('without flushOnComplete', () => {
  const whole = (options) => batchCount(2, { flushOnComplete: false, ...options });
  // prettier-ignore
  pinEach([
    ['a time limit still emits part of a batch', whole({ maxWait: 2 }), '1---2|', '--a--|', '^----!', { values }],
    ['an error does not', whole(), '1-#', '--#', '^-!'],
    ['unless flushOnError is set', whole({ flushOnError: true }), '1-#', '--(a#)', '^-!', { values }],
    ['nor does one in mid-transaction', whole({ splitAfter: (x) => x === 0 }), '1-#', '--#', '^-!'],
  ]);

  pin({
    title: 'a batch whose timer a pause has held is dropped too',
    call: ({ source }, { paused$ }) => pull(source).pipe(whole({ maxWait: 2 }), pauseWhile(paused$)),
    inputs: { source: '1----|' },
    subscriptions: { source: '^----!' },
    paused: '-^------!',
    output: '-----|',
  });

  test('is no option of batchMap', () => {
    const options = { flushOnComplete: false };
    expect(() => batchMap(2, identity, options)).toThrow('unknown option flushOnComplete');
  });
});

describe('what its page warns of', () => {
  // prettier-ignore
  pinEach([
    ['flushOn is subscribed once, unlike the notifier of bufferWhen', batchCount(9, { flushOn: defer(() => timer(2)) }), '1--2------', '--a', '^', { values }],
    ['so its counterpart repeats', batchCount(9, { flushOn: defer(() => timer(2)).pipe(take(1), repeat()) }), '1--2-|', '--a-b|', '^----!', { values }],
  ]);

  test('values are buffered by reference', () => {
    const [source, point] = [new Subject(), { x: 0 }];
    const seen = watch(source.pipe(batchCount(3)));
    for (const x of [1, 2, 3]) source.next(Object.assign(point, { x }));
    expect(seen.values).toEqual([[{ x: 3 }, { x: 3 }, { x: 3 }]]);
  });
});

test('take(4) of batches of 10 generates exactly 40 values', () => {
  let generated = 0;
  function* generate() {
    for (;;) yield generated++;
  }
  expect(valuesOf(from(generate()).pipe(batchCount(10), take(4)))).toHaveLength(4);
  expect(generated).toBe(40);
});

test('the partial batch, then the error', () => {
  const source = concat(
    of(1, 2, 3),
    throwError(() => boom),
  );
  expect(watch(source.pipe(batchCount(2)))).toMatchObject({ values: [[1, 2], [3]], end: boom });
});

test.each([
  [
    [6, 3, 4],
    [[6, 3], [4]],
  ],
  [
    [6, 4, 0],
    [[6, 4], [0]],
  ],
  [
    [0, 11, 1],
    [[0], [11], [1]],
  ],
  [
    [Infinity, 1],
    [[Infinity], [1]],
  ],
])('maxWeight of 10 over %p', (weights, batches) => {
  expect(valuesOf(from(weights).pipe(byWeight(10)))).toEqual(batches);
});

test.each([
  [-1, RangeError],
  [NaN, RangeError],
  [undefined, TypeError],
])('a weight of %p is an error', (weight, type) => {
  const seen = watch(of(1, weight).pipe(byWeight(10)));
  expect(seen.end).toStrictEqual(
    new type(`batchCount: the result of weight must be a number >= 0, got ${weight}`),
  );
  expect(seen.values).toEqual([]);
});

test('a timer exists only while a batch is open', () => {
  const scheduler = new Clock();
  const source = new Subject();
  const seen = watch(source.pipe(batchCount(3, { maxWait: 100, scheduler })));
  const timersAfter = (action) => (action(), scheduler.timers.size);
  const send = () => source.next(0);
  const wait = () => scheduler.advance(100);
  const leave = () => seen.subscription.unsubscribe();
  expect([wait, send, send, send, send, wait, send, leave].map(timersAfter)).toEqual([
    0, 1, 1, 0, 1, 0, 1, 0,
  ]);
});

test('no timer is left when the subscriber leaves at a batch cut by weight', () => {
  const scheduler = new Clock();
  expect(valuesOf(of(6, 7).pipe(byWeight(10, { maxWait: 5, scheduler }), take(1)))).toEqual([[6]]);
  expect(scheduler.timers.size).toBe(0);
});

test('a value pushed by the handler of a timed batch starts the next', () => {
  const scheduler = new Clock();
  const source = new Subject();
  const seen = watch(
    source.pipe(batchCount(9, { maxWait: 10, scheduler })),
    ([x]) => x === 'a' && source.next('b'),
  );
  source.next('a');
  scheduler.advance(20);
  expect(seen.values).toEqual([['a'], ['b']]);
});

test('batchCount emits its partial batch only if the stop comes before it', () => {
  expect(stopped([1], (feed, stop) => feed.pipe(stop, batchCount(3))).values).toEqual([[1]]);
  expect(stopped([1], (feed, stop) => feed.pipe(batchCount(3), stop)).values).toEqual([]);
});
