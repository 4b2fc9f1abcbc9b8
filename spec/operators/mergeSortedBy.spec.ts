import { runInNewContext } from 'node:vm';
import {
  BufferLimitError,
  mergeSorted,
  mergeSortedAll,
  mergeSortedBy,
  OutOfOrderError,
  splitBetween,
} from 'more-rxjs';
import * as more from 'more-rxjs';
import { concat, distinct, distinctUntilChanged, identity, NEVER, of, scan, take, Subject } from 'rxjs';
import drawn from '../../marbles/mergeSorted';
import { Clock } from '../support/clock';
import { pin, pinDrawn, pinPairs } from '../support/pin';
import { valuesOf, watch } from '../support/streams';
import { stopped, endsOnlyAtALaterStop } from './families/stopping';
import { refusesNaN } from './families/sorting';

pinDrawn(drawn);

const forms = {
  mergeSorted: (options) => (A, B) => mergeSorted([A, B], identity, options),
  mergeSortedBy: (options) => (A, B) => A.pipe(mergeSortedBy(identity, [B], options)),
  mergeSortedAll: (options) => (A, B) => of(A, B).pipe(mergeSortedAll(identity, options)),
};

const merged = (inputs, options = undefined) => valuesOf(mergeSorted(inputs, identity, options));

describe.each(Object.entries(forms))('%s', (name, form) => {
  // prettier-ignore
  pinPairs([
    ['empty inputs', form(), ['-|', '---|'], '---|', ['^!', '^--!']],
    ['an input that never ends holds the others up', form(), ['12|', '-'], '-', ['^-!', '^']],
    ['a failing input', form(), ['135-------|', '---2----#'], '---(12)-#', ['^-------!', '^-------!']],
    ['unsubscription', form({ maxWait: 9 }), ['1---3|', '-2---|'], '-1', ['^--!', '^--!'], { observed: '^--!' }],
    ['maxWait', form({ maxWait: 100 }), ['(12)', '-'], '100ms (12)', ['^', '^']],
    ['a due value takes smaller, younger ones with it', (A, B) => mergeSorted([A, B, NEVER], identity, { maxWait: 4 }), ['5', '--1'], '----(15)', ['^', '^']],
    ['with maxWait a late value is emitted', form({ maxWait: 2 }), ['5-----|', '----1|'], '--5---(1|)', ['^-----!', '^----!']],
    ['...unless that is an error', form({ maxWait: 2, outOfOrder: 'error' }), ['5-----|', '----1|'], '--5---#', ['^-----!', '^----!'], { error: new OutOfOrderError(name, 1, 1, 5) }],
    ['maxBuffer', form({ maxBuffer: 2 }), ['123|', '-'], '--#', ['^-!', '^-!'], { error: new BufferLimitError(name, 2, 'input 1') }],
  ]);
});

pin({
  title: 'with maxWait an open outer stream is not waited for',
  inputs: { outer: 'A-----B--|', A: '-1-3|', B: '4|' },
  call: ({ outer }) => outer.pipe(mergeSortedAll(identity, { maxWait: 2 })),
  output: '---1-3--4|',
  subscriptions: { outer: '^--------!', A: '^---!', B: '------^!' },
});

test('merges arrays of different lengths into one sorted list', () => {
  expect(
    merged([
      [8, 22, 47, 49],
      [35, 47, 60],
      [28, 55, 64],
    ]),
  ).toEqual([8, 22, 28, 35, 47, 47, 49, 55, 60, 64]);
});

test.each([[{}], [{ descending: true }], [{ compare: () => 0 }], [{ compare: () => NaN }]])(
  'ties go to the earlier input with %p',
  (options) => {
    const source = of('a1', 'a2').pipe(mergeSortedBy(() => 0, [['b1'], of('c1', 'c2'), ['d1']], options));
    expect(valuesOf(source)).toEqual(['a1', 'a2', 'b1', 'c1', 'c2', 'd1']);
  },
);

describe('keys', () => {
  const big = 2n ** 70n;
  test.each([
    ['numbers', [-Infinity, -1, 0.5, Infinity]],
    ['strings, by code unit', ['', '10', '9', 'Z', 'a', '\u{1f600}', '\uffff']],
    ['bigints that no number tells apart', [big, big + 1n, big + 2n, big + 3n]],
    ['Dates, also from another realm', [new Date(0), runInNewContext('new Date(1)'), new Date(2)]],
    ['numbers beside bigints and Dates', [1, 2n, new Date(3), 4]],
  ])('%s', (_, sorted) => {
    const deal = (keys) => [1, 0].map((side) => keys.filter((_, i) => i % 2 === side));
    const reversed = [...sorted].reverse();
    expect(merged(deal(sorted))).toEqual(sorted);
    expect(merged(deal(reversed), { descending: true })).toEqual(reversed);
  });

  test.each([
    [undefined, 'undefined'],
    [null, 'null'],
    [NaN, 'NaN'],
    [true, 'true'],
    [[1], 'Array [1]'],
    [new Date(NaN), 'Date NaN'],
  ])('%p is refused', (key, shown) => {
    const expected = 'a number, bigint, string or valid Date (or set compare)';
    expect(watch(mergeSorted([[1], [key]], identity)).end).toStrictEqual(
      new TypeError(`mergeSorted: a key of input 1 must be ${expected}, got ${shown}`),
    );
  });

  test.each([
    [[1, '2'], 'comparable with 1, got "2"'],
    [['1', 2], 'comparable with "1", got 2'],
  ])('a string beside a number is refused: %p', (keys, message) => {
    expect(watch(mergeSorted([keys], identity)).end).toStrictEqual(
      new TypeError(`mergeSorted: a key of input 0 must be ${message}`),
    );
  });

  test('compare orders any key, in either direction', () => {
    const compare = (a, b) => a.length - b.length;
    expect(merged([[[], [0, 0]], [[0]]], { compare })).toEqual([[], [0], [0, 0]]);
    expect(merged([[[0, 0], []], [[0]]], { compare, descending: true })).toEqual([[0, 0], [0], []]);
  });

  test('a compare that returns a boolean is refused', () => {
    expect(watch(mergeSorted([[1, 2]], identity, { compare: (a, b) => a > b })).end).toStrictEqual(
      new TypeError('mergeSorted: the result of compare must be a number, got true'),
    );
  });

  test('no key is taken after the subscriber has left', () => {
    const key = jest.fn(identity);
    valuesOf(mergeSorted([of(1, 2), of(5)], key).pipe(take(1)));
    expect(key.mock.calls).toEqual([[1], [5]]);
  });
});

describe('outOfOrder', () => {
  const inputs = [
    [1, 9],
    [5, 2, 3, 5, 6],
  ];

  test('the error names the input and both keys', () => {
    const { values, end } = watch(mergeSorted(inputs, String));
    expect(values).toEqual([1, 5]);
    expect(end).toBeInstanceOf(OutOfOrderError);
    expect(end).toMatchObject({
      name: 'OutOfOrderError',
      operator: 'mergeSorted',
      inputIndex: 1,
      key: '2',
      previousKey: '5',
    });
    expect(end.message).toBe(
      'mergeSorted: input 1 is out of order: key "2" came after "5"; sort that input by the same key, or set outOfOrder; its first two keys run the other way, so check descending',
    );
  });

  test('emit and drop', () => {
    expect(merged(inputs, { outOfOrder: 'emit' })).toEqual([1, 5, 2, 3, 5, 6, 9]);
    expect(merged(inputs, { outOfOrder: 'drop' })).toEqual([1, 5, 5, 6, 9]);
  });

  test('a function receives the value instead', () => {
    const outOfOrder = jest.fn();
    expect(merged(inputs, { outOfOrder })).toEqual([1, 5, 5, 6, 9]);
    expect(outOfOrder.mock.calls).toEqual([
      [2, 1],
      [3, 1],
    ]);
  });
});

describe('a sorted merge', () => {
  test('of a history and a quiet socket shows nothing without maxIdle', () => {
    const clock = new Clock();
    const [plain, limited] = [{}, { maxIdle: 5, scheduler: clock }].map((options) =>
      watch(of(1, 2).pipe(more.mergeSortedBy((x) => x, [NEVER], options))),
    );
    clock.advance(5);
    expect([plain.values, limited.values, watch(concat(of(1, 2), NEVER)).values]).toEqual([
      [],
      [1, 2],
      [1, 2],
    ]);
  });

  test('of newest-first inputs with a time limit is an error, as it is without one', () => {
    const merged = (options) =>
      watch(
        more.mergeSorted(
          [
            [9, 5, 1],
            [8, 4],
          ],
          (x) => x,
          { maxIdle: 5, ...options },
        ),
      );
    for (const limit of [{}, { maxIdle: undefined }, { maxIdle: undefined, maxWait: 5 }]) {
      expect(merged(limit)).toMatchObject({
        values: [8],
        end: new OutOfOrderError(
          'mergeSorted',
          1,
          4,
          8,
          'sort that input by the same key, or set outOfOrder; its first two keys run the other way, so check descending',
        ),
      });
    }
    expect(merged({ outOfOrder: 'emit' })).toMatchObject({ values: [8, 4, 9, 5, 1], end: 'complete' });
    expect(merged({ descending: true }).values).toEqual([9, 8, 5, 4, 1]);
    expect(merged({ outOfOrder: 'error' }).end.message).toMatch(/descending/);
  });

  test.each([['maxIdle'], ['maxWait']])(
    'emits what %s has made late, until that input steps back',
    (limit) => {
      const [scheduler, stalled] = [new Clock(), new Subject()];
      const seen = watch(mergeSorted([[9], stalled], identity, { [limit]: 5, scheduler }));
      scheduler.advance(5);
      [1, 3, 3, 2].forEach((x) => stalled.next(x));
      expect(seen).toMatchObject({ values: [9, 1, 3, 3], end: new OutOfOrderError('mergeSorted', 1, 2, 3) });
    },
  );

  test('takes null keys that come first as Infinity, and fails on them with compare', () => {
    const merged = (key, options) =>
      watch(more.mergeSorted([[null, 5], [7]], key, { descending: true, ...options }));
    expect(merged((x) => x).end.message).toMatch(/set compare/);
    expect(merged((x) => x, { compare: (a, b) => a - b }).end).toBeInstanceOf(more.OutOfOrderError);
    expect(merged((x) => x ?? Infinity).values).toEqual([null, 7, 5]);
  });
});

endsOnlyAtALaterStop(mergeSortedBy(identity, [NEVER]), [1]);

test('a stop of the inputs of a merge ends a group that is short, and one after the merge does not', () => {
  const byTens = splitBetween((a, b) => Math.floor(a / 10) !== Math.floor(b / 10), {
    flushOnComplete: false,
  });
  const merge = mergeSortedBy(identity, [[1, 5, 11]]);
  expect(stopped([2], (feed, stop) => feed.pipe(stop, merge, byTens)).values).toEqual([[1, 2, 5]]);
  expect(stopped([2], (feed, stop) => feed.pipe(merge, stop, byTens)).values).toEqual([]);
});

test('a marker with no key is out of order in a merge, unless it takes the key before it', () => {
  const rows = of({ time: 1 }, {}, { time: 2 });
  const merge = mergeSortedBy((row) => row.time ?? -Infinity, []);
  expect(watch(rows.pipe(merge)).end).toBeInstanceOf(OutOfOrderError);
  const stamped = rows.pipe(scan((before, row) => ({ time: before.time, ...row })));
  expect(valuesOf(stamped.pipe(merge)).map(({ time }) => time)).toEqual([1, 1, 2]);
});

refusesNaN('mergeSorted', ([a, b], options) => mergeSorted([[a], [b]], identity, options));

test('the repeats of lists that overlap are dropped as its page says', () => {
  const [a, b, c] = [
    { id: 1, time: 1 },
    { id: 2, time: 1 },
    { id: 3, time: 2 },
  ];
  const merged = (key) =>
    mergeSorted(
      [
        [a, b],
        [a, c],
      ],
      key,
    );
  const dropNeighbours = distinctUntilChanged((x, y) => x.id === y.id);
  expect(valuesOf(merged(({ id }) => id).pipe(dropNeighbours))).toEqual([a, b, c]);
  expect(valuesOf(merged(({ time }) => time).pipe(dropNeighbours))).toEqual([a, b, a, c]);
  expect(valuesOf(merged(({ time }) => time).pipe(distinct(({ id }) => id)))).toEqual([a, b, c]);
});
