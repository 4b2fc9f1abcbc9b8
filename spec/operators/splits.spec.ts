import { BufferLimitError, splitAt, splitBetween, splitInto, splitWhen } from 'more-rxjs';
import { concat, from, of, range, Subject, throwError } from 'rxjs';
import { pinEach } from '../support/pin';
import { boom, endless, valuesOf, watch } from '../support/streams';

const zero = (x) => x === 0;
const gap = (a, b) => b - a > 1;
const values = { e: [], a: [1], b: [2], c: [1, 2], z: [0] };
const split = (input, operator) => valuesOf(from(input).pipe(operator));
const limit = (operator, max) => ({
  values,
  error: new BufferLimitError(operator, max, 'the end of a group'),
});

describe('splitWhen', () => {
  // prettier-ignore
  pinEach([
    ['an empty source is one empty group', splitWhen(zero), '--|', '--(e|)', '^-!', { values }],
    ['...unless keepEmpty is false', splitWhen(zero, { keepEmpty: false }), '--|', '--|', '^-!'],
    ['...or the separator ends groups', splitWhen(zero, { separator: 'end' }), '--|', '--|', '^-!'],
    ['...or starts them', splitWhen(zero, { separator: 'start' }), '--|', '--|', '^-!'],
    ['a source that never ends', splitWhen(zero), '-1-0-2-', '---a', '^', { values }],
    ['adjacent separators that end groups', splitWhen(zero, { separator: 'end' }), '0-0-1|', 'z-z--(a|)', '^----!', { values }],
    ['adjacent separators that start groups', splitWhen(zero, { separator: 'start' }), '0-0-|', '--z-(z|)', '^---!', { values }],
    ['flushOnError with nothing to flush', splitWhen(zero, { flushOnError: true }), '1-0-#', '--a-#', '^---!', { values }],
    ['maxBuffer counts the open group', splitWhen(zero, { maxBuffer: 2 }), '120123|', '--c--#', '^----!', limit('splitWhen', 2)],
    ['the limit does not flush', splitWhen(zero, { maxBuffer: 1, flushOnError: true }), '12|', '-#', '^!', limit('splitWhen', 1)],
    ['a closing separator is never held', splitWhen((x) => x === 2, { separator: 'end', maxBuffer: 1 }), '12|', '-c|', '^-!', { values }],
  ]);

  test('known answers', () => {
    expect(
      split(
        [3, 4, 2, 21, 3, 2, 17, 16, 1],
        splitWhen((x) => x >= 10),
      ),
    ).toEqual([[3, 4, 2], [3, 2], [], [1]]);
    const input = ['D', 1, 2, 'D', 'D', 3, 'D', 4, 5, 'D'];
    const isD = (x) => x === 'D';
    expect(split(input, splitWhen(isD))).toEqual([[], [1, 2], [], [3], [4, 5], []]);
    expect(split(input, splitWhen(isD, { keepEmpty: false }))).toEqual([[1, 2], [3], [4, 5]]);
  });

  test('the predicate gets each index, until maxSplits is reached', () => {
    const predicate = jest.fn(zero);
    expect(split([5, 0, 0, 0], splitWhen(predicate, { maxSplits: 2 }))).toEqual([[5], [], [0]]);
    expect(predicate.mock.calls).toEqual([
      [5, 0],
      [0, 1],
      [0, 2],
    ]);
  });

  test('a separator that starts the first group is no cut', () => {
    expect(split([0, 1, 0, 2, 0], splitWhen(zero, { separator: 'start', maxSplits: 1 }))).toEqual([
      [0, 1],
      [0, 2, 0],
    ]);
  });

  test('options are read at the call, and undefined means not set', () => {
    const options = { keepEmpty: false, separator: undefined };
    const operator = splitWhen(zero, options);
    options.keepEmpty = true;
    expect(split([0, 1], operator)).toEqual([[1]]);
  });
});

describe('splitBetween', () => {
  // prettier-ignore
  pinEach([
    ['an empty source', splitBetween(gap), '--|', '--|', '^-!'],
    ['a source that never ends', splitBetween(gap), '1-5-', '--a', '^', { values }],
    ['an error', splitBetween(gap), '1-2-#', '----#', '^---!'],
    ['flushOnError', splitBetween(gap, { flushOnError: true }), '1-2-#', '----(c#)', '^---!', { values }],
    ['unsubscription', splitBetween(gap), '1-5--9|', '--a', '^---!', { values, observed: '^---!' }],
    ['maxSplits', splitBetween(gap, { maxSplits: 1 }), '1-5-9|', '--a--(x|)', '^----!', { values: { a: [1], x: [5, 9] } }],
    ['maxBuffer', splitBetween(gap, { maxBuffer: 1 }), '1-2|', '--#', '^-!', limit('splitBetween', 1)],
  ]);

  test('known answer', () => {
    const input = [2, 4, 9, 6, 3, 2, 7, 7, 4, 1, 9, 1, 2];
    expect(
      split(
        input,
        splitBetween((a, b) => a <= 3 !== b <= 3),
      ),
    ).toEqual([[2], [4, 9, 6], [3, 2], [7, 7, 4], [1], [9], [1, 2]]);
  });
});

describe('splitAt', () => {
  // prettier-ignore
  pinEach([
    ['an empty source', splitAt(1), '--|', '--(ee|)', '^-!', { values }],
    ['an empty first part goes at once', splitAt(0), '--1-', 'e', '^', { values }],
    ['an error', splitAt(1), '1-2-#', 'a---#', '^---!', { values }],
    ['flushOnError', splitAt(1, { flushOnError: true }), '1-2-#', 'a---(b#)', '^---!', { values }],
    ['unsubscription', splitAt(1), '1-2--|', 'a', '^--!', { values, observed: '^--!' }],
    ['the value that fills a part is never held', splitAt(2, { maxBuffer: 1 }), '1234|', '-c-#', '^--!', limit('splitAt', 1)],
  ]);

  const ten = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
  test.each([
    [2, [[1, 2], ten.slice(2)]],
    [0, [[], ten]],
    [-5, [[], ten]],
    [10, [ten, []]],
    [20, [ten, []]],
    [[], [ten]],
    [
      [-Infinity, 1, 1, Infinity, Infinity],
      [[], [1], [], ten.slice(1), [], []],
    ],
  ])('known answer for %p', (offsets, parts) => {
    expect(valuesOf(range(1, 10).pipe(splitAt(offsets)))).toEqual(parts);
  });

  test('the source is heard before an empty first part goes', () => {
    const source = new Subject();
    const seen = watch(source.pipe(splitAt(0)), () => source.next(1));
    source.complete();
    expect(seen.values).toEqual([[], [1]]);
  });

  test('an empty first part comes before a synchronous error too', () => {
    expect(watch(throwError(() => boom).pipe(splitAt(0)))).toMatchObject({ values: [[]], end: boom });
  });
});

describe('splitInto', () => {
  // prettier-ignore
  pinEach([
    ['an empty source', splitInto([1, zero]), '--|', '--(ee|)', '^-!', { values }],
    ['no steps', splitInto([]), '--1|', '|', '(^!)'],
    ['a source that never ends', splitInto([1, Infinity]), '1-2-', 'a', '^', { values }],
    ['a last predicate completes at the value that fails it', splitInto([zero]), '0-1--|', '--(z|)', '^-!', { values }],
    ['an error', splitInto([3]), '1-2-#', '----#', '^---!'],
    ['flushOnError', splitInto([3], { flushOnError: true }), '1-2-#', '----(c#)', '^---!', { values }],
    ['unsubscription', splitInto([1, 2]), '1-2--3|', 'a', '^--!', { values, observed: '^--!' }],
    ['maxBuffer', splitInto([5], { maxBuffer: 1 }), '12|', '-#', '^!', limit('splitInto', 1)],
  ]);

  test('known answer', () => {
    expect(split([5, 4, 1, 3, 9, 8, 6, 7, 2, 0], splitInto([3, 4, (x) => x !== 0]))).toEqual([
      [5, 4, 1],
      [3, 9, 8, 6],
      [7, 2],
    ]);
  });

  test('a predicate gets the index in the source', () => {
    const step = jest.fn(() => true);
    valuesOf(concat(of('a', 'b', 'c')).pipe(splitInto([1, () => false, 0, step])));
    expect(step.mock.calls).toEqual([
      ['b', 1],
      ['c', 2],
    ]);
  });

  test('reads no more than the steps need', () => {
    const source = endless();
    expect(valuesOf(source.pipe(splitInto([1, 2])))).toEqual([[0], [1, 2]]);
    expect(source.produced).toBe(3);
  });
});
