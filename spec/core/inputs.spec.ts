import { PassThrough } from 'node:stream';
import * as more from 'more-rxjs';
import { BehaviorSubject, concat, from, identity, NEVER, observable, of, Subject, take, range } from 'rxjs';
import { counted, endless, pullable, settle, upTo, valuesOf, watch } from '../support/streams';

const { BufferLimitError, interleave, interleaveAll, mergeSorted, zipLongest } = more;

describe.each(Object.entries(pullable))('a %s', (_, create) => {
  test('is read one value ahead at most, and released once', async () => {
    const log = { read: 0, released: 0 };
    const pace = new Subject();
    const input = create(log);
    const seen = watch(zipLongest([input, pace], { maxBuffer: 0 }));
    // A Node stream also fills a buffer of its own.
    const taken = () => log.read - (input.readableLength ?? 0);
    await settle();
    expect(taken()).toBe(1);
    pace.next('a');
    await settle();
    expect([taken(), log.released]).toEqual([2, 0]);
    seen.subscription.unsubscribe();
    await settle();
    expect([seen.values, seen.end, log.released]).toEqual([[[0, 'a']], 'open', 1]);
  });

  test('is not read for a subscriber who has just left', async () => {
    const log = { read: 0, released: 0 };
    const seen = watch(interleave([create(log)]).pipe(take(3)));
    await settle();
    expect([seen.values, log]).toEqual([[0, 1, 2], { read: 3, released: 1 }]);
  });
});

test('an endless async generator runs its finally', async () => {
  let finished = false;
  async function* count() {
    try {
      for (let i = 0; ; i++) yield i;
    } finally {
      finished = true;
    }
  }
  const seen = watch(mergeSorted([count(), [5]], identity).pipe(take(2)));
  await settle();
  expect([seen.values, finished]).toEqual([[0, 1], true]);
});

test('every kind of input that `from` takes, but a string', async () => {
  const interop = { [observable]: () => of('interop') };
  const thenable = { then: (resolve) => Promise.resolve('thenable').then(resolve) };
  const chunks = [{ done: false, value: 'stream-like' }, { done: true }];
  const streamLike = { getReader: () => ({ read: async () => chunks.shift(), releaseLock: jest.fn() }) };
  const inputs = [interop, { length: 1, 0: 'array-like' }, Promise.resolve('promise'), thenable, streamLike];
  const seen = watch(interleave(inputs));
  await settle();
  expect(seen).toMatchObject({
    values: ['interop', 'array-like', 'promise', 'thenable', 'stream-like'],
    end: 'complete',
  });
});

test('an iterator that has ended is not told to return, and a web stream is unlocked', async () => {
  const finish = jest.fn();
  const ended = (wrap) => () => ({ next: () => wrap({ done: true }), return: finish });
  const whole = new ReadableStream({ start: (controller) => controller.close() });
  const left = new ReadableStream();
  const seen = watch(
    interleave([
      { [Symbol.iterator]: ended(identity) },
      { [Symbol.asyncIterator]: ended(async (x) => x) },
      whole,
      left,
    ]),
  );
  await settle();
  expect([whole.locked, left.locked]).toEqual([false, true]);
  seen.subscription.unsubscribe();
  expect([finish.mock.calls, left.locked]).toEqual([[], false]);
});

test('iterators need no return method', async () => {
  const next = () => ({ done: false, value: 1 });
  const inputs = [{ [Symbol.iterator]: () => ({ next }) }, { [Symbol.asyncIterator]: () => ({ next }) }];
  const seen = watch(interleave(inputs).pipe(take(2)));
  await settle();
  expect(seen).toMatchObject({ values: [1, 1], end: 'complete' });
});

test('the list of inputs is read at the call', () => {
  const inputs = [[1]];
  const output = interleave(inputs);
  inputs.push([2]);
  expect(valuesOf(output)).toEqual([1]);
});

test('a value of the outer stream that is no input is a TypeError', () => {
  expect(watch(of([1], 7).pipe(interleaveAll()))).toMatchObject({
    values: [1],
    end: new TypeError('interleaveAll: input 1 must be an Observable, promise, iterable or stream, got 7'),
  });
});

describe('opening', () => {
  test('every input is heard before the first value goes', () => {
    const replies = new Subject();
    const seen = watch(
      interleave([new BehaviorSubject('ping'), replies]),
      (x) => x === 'ping' && replies.next('pong'),
    );
    expect(seen.values).toEqual(['ping', 'pong']);
  });

  test.each([[999], [1000], [50_000]])('however many values an earlier one gave at once: %p', (count) => {
    const replies = new Subject();
    const seen = watch(interleave([range(0, count), replies]), (x) => x === 0 && replies.next('pong'));
    expect(seen.values).toEqual([0, 'pong', 1]);
  });

  test.each([
    ['the only one', (source) => [source]],
    ['the last', (source) => [of(0, 0), source]],
    ['the only Observable', (source) => [source, [0, 0]]],
  ])('an endless synchronous input stops at a take, with no buffer, if it is %s', (_, inputsWith) => {
    const source = endless();
    expect(valuesOf(interleave(inputsWith(source)).pipe(take(3)))).toHaveLength(3);
    expect(source.produced).toBeLessThanOrEqual(3);
  });

  test('any other stops past maxBuffer', () => {
    const source = endless();
    const never = counted(NEVER);
    expect(valuesOf(interleave([source, never], { maxBuffer: 5 }).pipe(take(1)))).toEqual([0]);
    expect([source.produced, never.opened]).toEqual([6, 0]);
  });
});

describe('maxBuffer', () => {
  test('the error names the operator, the limit and what it waited for', () => {
    const { end } = watch(mergeSorted([[], NEVER, endless()], identity, { maxBuffer: 3 }));
    expect(end).toBeInstanceOf(BufferLimitError);
    expect(end).toMatchObject({
      name: 'BufferLimitError',
      operator: 'mergeSorted',
      limit: 3,
      waitingFor: 'input 1',
    });
    expect(end.message).toBe('mergeSorted: maxBuffer of 3 exceeded while waiting for input 1');
  });

  test('it counts what is held now, not what has passed', () => {
    const [a, b] = [new Subject(), new Subject()];
    const seen = watch(zipLongest([a, b], { maxBuffer: 1 }));
    for (const i of upTo(5)) [a, b].forEach((input) => input.next(i));
    expect([seen.values.length, seen.end]).toEqual([5, 'open']);
  });

  test('it stops a subscriber who pushes an endless source back', () => {
    const source = new Subject();
    const flood = endless();
    const seen = watch(
      mergeSorted([source], () => 0, { maxBuffer: 3 }),
      (x) => x === 'go' && flood.pipe(take(50)).subscribe(source),
    );
    source.next('go');
    expect(seen).toMatchObject({ values: ['go', 0, 1, 2, 3], end: { waitingFor: 'the subscriber' } });
  });

  test('Infinity is no limit', () => {
    expect(watch(zipLongest([from(upTo(3000)), NEVER], { maxBuffer: Infinity })).end).toBe('open');
  });
});

describe('50,000 inputs', () => {
  const all = upTo(50_000);
  const inputs = all.map((i) => [[i], of(i), new Set([i])][i % 3]);
  test.each([
    ['interleave', () => interleave(inputs), all],
    ['interleaveWith', () => of(-1).pipe(more.interleaveWith(inputs)), [-1, ...all]],
    ['interleaveAll', () => from(inputs).pipe(interleaveAll()), all],
    ['mergeSorted', () => mergeSorted(inputs, identity), all],
    ['mergeSortedBy', () => of(-1).pipe(more.mergeSortedBy(identity, inputs)), [-1, ...all]],
    ['mergeSortedAll', () => from(inputs).pipe(more.mergeSortedAll(identity)), all],
    ['zipLongest', () => zipLongest(inputs), [all]],
    ['zipLongestWith', () => of(-1).pipe(more.zipLongestWith(inputs)), [[-1, ...all]]],
    ['zipLongestAll', () => from(inputs).pipe(more.zipLongestAll()), [all]],
    ['cartesianProduct', () => more.cartesianProduct(inputs), [all]],
    ['cartesianProductAll', () => from(inputs).pipe(more.cartesianProductAll()), [all]],
    ['notSharedByAll', () => concat(from(inputs)).pipe(more.notSharedByAll()), all],
  ])('%s', (_, create, expected) => {
    expect(JSON.stringify(valuesOf(create())) === JSON.stringify(expected)).toBe(true);
  });
});

test('what a Node stream has at hand is taken without waiting for a promise', async () => {
  const stream = new PassThrough({ objectMode: true });
  const pace = new Subject();
  const seen = watch(interleave([pace, stream], { segmentSize: 3 }));
  [4, 5, 6].forEach((x) => stream.write(x));
  await settle();
  [1, 2, 3].forEach((x) => pace.next(x));
  expect(seen.values).toEqual([1, 2, 3, 4, 5, 6]);
});
