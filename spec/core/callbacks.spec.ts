import * as more from 'more-rxjs';
import { EMPTY, of } from 'rxjs';
import { awaited, explode, iterated, valuesOf, watch } from '../support/streams';

const plain = () => 0;
const promising = () => Promise.resolve(false);

// prettier-ignore
const tested = [
  ...['splitWhen', 'splitWindows', 'splitBetween', 'partitionOnce'].map((name) => [name, 'predicate', (f) => [f]]),
  ['partitionOnce', 'predicate', (f) => [[1], f]],
  ['splitInto', 'steps[1]', (f) => [[1, f]]],
  ['batchByTime', 'time', (f) => [f, { gap: 1 }]],
  ['batchByTime', 'key', (f) => [plain, { gap: 1, key: f }]],
  ['batchByTime', 'period', (f) => [plain, { period: f }]],
  ['startWithHistory', 'key', (f) => [[], { key: f }]],
  ['batchCount', 'splitBefore', (f) => [2, { splitBefore: f }]],
  ['batchCount', 'splitAfter', (f) => [1, { splitAfter: f }]],
  ['batchMap', 'splitAfter', (f) => [1, plain, { splitAfter: f }]],
  ['orderedMap', 'rate.weight', (f) => [plain, { rate: { count: 1, per: 1, weight: f } }]],
  ['resequence', 'numberOf', (f) => [f]],
  ['batchCount', 'weight', (f) => [1, { maxWeight: 1, weight: f }]],
  ['batchMap', 'weight', (f) => [1, plain, { maxWeight: 1, weight: f }]],
  ['deferIterable', 'delay', (f) => [plain, { retry: { delay: f } }]],
  ...['orderedMap', 'concurrentMap', 'latestMap'].map((name) => [name, 'key', (f) => [plain, { concurrency: 2, key: f }]]),
  ...['intersect', 'except'].map((name) => [name, 'key', (f) => [[], f]]),
  ['notSharedByAll', 'key', (f) => [f]],
  ...[
    ['mergeSorted', [[[1], [2]]], []], ['mergeSortedBy', [], [[]]], ['mergeSortedAll', [], []], ['joinSorted', [[[1], [2]]], []],
    ['joinSortedBy', [], [[]]], ['sortWithin', [], []], ['takeSmallest', [1], []], ['takeLargest', [1], []],
  ].flatMap(([name, before, after]) => [
    [name, 'key', (f) => [...before, f, ...after]],
    [name, 'compare', (f) => [...before, plain, ...after, { compare: f }]],
  ]),
];

test.each(tested)('%s refuses an async %s at the call', (name, argument, argumentsWith) => {
  for (const callback of [async () => true, (async () => true).bind(null), async function* () {}]) {
    expect(() => more[name](...argumentsWith(callback))).toThrow(
      new TypeError(
        `${name}: ${argument} must be synchronous, got an async function; do the async part first, in orderedMap`,
      ),
    );
  }
  expect(() => more[name](...argumentsWith(plain))).not.toThrow();
});

test('a callback whose result is emitted or ignored may be async', async () => {
  const heard = [];
  const hear = async (value) => heard.push(value);
  expect(valuesOf(more.mergeSorted([[2, 1]], (x) => x, { outOfOrder: hear }))).toEqual([2]);
  expect(valuesOf(of(3, 3, 5).pipe(more.resequence((x) => x, { onDrop: hear, onGap: hear })))).toEqual([
    3, 5,
  ]);
  expect(heard).toEqual([1, 3, 4]);
  expect((await awaited(EMPTY.pipe(more.fallbackIfEmptyFactory(async () => 1)))).values).toEqual([1]);
  expect((await awaited(of(1).pipe(more.partitionOnce(plain, async () => 2)))).values).toEqual([2]);
});

test.each(tested)('%s refuses a plain %s that returns a promise', async (name, argument, argumentsWith) => {
  // Only a failure asks for a delay.
  const given = name === 'deferIterable' ? [explode, argumentsWith(promising)[1]] : argumentsWith(promising);
  const source = name.endsWith('All') ? of([1, 2], [3]) : of(1, 2, 3);
  const made = more[name](...given);
  const stream =
    typeof made === 'function' ? source.pipe(made) : Array.isArray(made) ? made[0] : more.pull(made);
  const { end } = await awaited(stream);
  expect(end).toBeInstanceOf(TypeError);
  expect(end.message).toMatch(new RegExp(`^${name}: .*(returned a promise|got Promise)`));
  expect(end.message).toContain(argument);
});

test('a promise among the values is data, and may be its own key', () => {
  const promise = Promise.resolve();
  expect(valuesOf(of(promise, promise).pipe(more.except([])))).toEqual([promise]);
  expect(valuesOf(of(promise).pipe(more.takeSmallest(1, { compare: plain })))).toEqual([promise]);
});

describe('a string is no input', () => {
  const refusal = (operator, name) =>
    new TypeError(
      `${operator}: ${name} is the string "ad", which would be read letter by letter; wrap it in an array`,
    );

  test.each([
    ['interleave', 'inputs[0]', [['ad']]],
    ['interleaveWith', 'others[0]', [['ad']]],
    ['mergeSorted', 'inputs[1]', [[[], 'ad'], plain]],
    ['mergeSortedBy', 'others[0]', [plain, ['ad']]],
    ['joinSorted', 'inputs[0]', [['ad'], plain]],
    ['joinSortedBy', 'others[0]', [plain, ['ad']]],
    ['zipLongest', 'inputs[0]', [['ad']]],
    ['zipLongestWith', 'others[0]', [['ad']]],
    ['cartesianProduct', 'inputs[0]', [['ad']]],
    ['except', 'other', ['ad']],
    ['intersect', 'other', ['ad']],
    ['pull', 'input', ['ad']],
    ['partitionOnce', 'source or predicate', ['ad', plain]],
    ['startWithHistory', 'history', ['ad']],
  ])('at the call of %s', (operator, name, given) => {
    expect(() => more[operator](...given)).toThrow(refusal(operator, name));
  });

  test.each([
    ...['interleaveAll', 'zipLongestAll', 'cartesianProductAll', 'notSharedByAll'].map((name) => [
      name,
      'input 0',
      [],
    ]),
    ['mergeSortedAll', 'input 0', [plain]],
    ...['orderedMap', 'latestMap', 'switchOnFirst'].map((name) => [
      name,
      'the result of project',
      [() => 'ad'],
    ]),
    ['concurrentMap', 'the result of project', [() => 'ad', { concurrency: 2 }]],
    ['batchMap', 'the result of project', [1, () => 'ad']],
    ['partitionOnce', 'the result of selector', [plain, () => 'ad']],
  ])('when %s gets one', (operator, name, given) => {
    expect(watch(of('ad').pipe(more[operator](...given)))).toMatchObject({
      values: [],
      end: refusal(operator, name),
    });
  });

  test('nor as a fallback, or as what deferIterable opens', async () => {
    expect(watch(EMPTY.pipe(more.fallbackIfEmptyFactory(() => 'ad'))).end).toEqual(
      refusal('fallbackIfEmptyFactory', 'the result of factory'),
    );
    expect((await iterated(more.deferIterable(() => 'ad'))).end).toEqual(
      refusal('deferIterable', 'the result of open'),
    );
  });

  test('but a promise of one gives it whole', async () => {
    expect((await awaited(of(1).pipe(more.orderedMap(async () => 'ad')))).values).toEqual(['ad']);
  });
});

describe('an OutOfOrderError names descending only if the first two keys of its input run the other way', () => {
  const key = (x) => x;
  describe.each([
    ['mergeSorted', (values, options) => more.mergeSorted([[], values], key, options)],
    ['mergeSortedBy', (values, options) => of(...values).pipe(more.mergeSortedBy(key, [], options))],
    ['joinSorted', (values, options) => more.joinSorted([values, []], key, options)],
    [
      'sortWithin',
      (values, options) =>
        of(...values).pipe(more.sortWithin(key, { size: 0, outOfOrder: 'error', ...options })),
    ],
  ])('%s', (_, sort) => {
    test.each([
      [[9, 5, 1], {}, true],
      [['b', 'a'], {}, true],
      [[1, 5], { descending: true }, true],
      [[1, 5, 2], {}, false],
      [[5, 5, 2], {}, false],
    ])('%j with %j: %p', (values, options, isNamed) => {
      const { end } = watch(sort(values, options));
      expect(end).toBeInstanceOf(more.OutOfOrderError);
      expect(end.message.endsWith('; its first two keys run the other way, so check descending')).toBe(
        isNamed,
      );
    });
  });
});
