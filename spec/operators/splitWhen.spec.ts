import { BufferLimitError, splitWhen } from 'more-rxjs';
import * as more from 'more-rxjs';
import { from, Subject, takeUntil } from 'rxjs';
import drawn from '../../marbles/splitWhen';
import { pinDrawn, pinEach } from '../support/pin';
import { valuesOf, watch } from '../support/streams';
import { stopped } from './families/stopping';

pinDrawn(drawn);

const zero = (x) => x === 0;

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

  test('cuts as String.split does, also at neighbouring, first and last separators', () => {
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

test.each([
  [true, [[1], []]],
  [false, [[1]]],
])('splitWhen with keepEmpty %p, stopped right after a separator', (keepEmpty, groups) => {
  const [source, destroyed] = [new Subject(), new Subject()];
  const { values } = watch(
    source.pipe(
      takeUntil(destroyed),
      more.splitWhen((x) => x === 0, { keepEmpty }),
    ),
  );
  source.next(1);
  source.next(0);
  destroyed.next();
  expect(values).toEqual(groups);
});

test.each([
  [true, [['debit', 'credit'], ['debit']]],
  [false, [['debit', 'credit']]],
])('splitWhen with a flushOnComplete of %p', (flushOnComplete, groups) => {
  const split = splitWhen((entry) => entry === 'COMMIT', { flushOnComplete });
  const seen = stopped(['debit', 'credit', 'COMMIT', 'debit'], (feed, stop) => feed.pipe(stop, split));
  expect(seen).toMatchObject({ values: groups, end: 'complete' });
});
