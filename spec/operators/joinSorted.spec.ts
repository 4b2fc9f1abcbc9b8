import { BufferLimitError, joinSorted, OutOfOrderError } from 'more-rxjs';
import { identity } from 'rxjs';
import drawn from '../../marbles/joinSorted';
import { pinDrawn, pinPairs } from '../support/pin';
import { pullable, valuesOf, watch } from '../support/streams';
import { refusesNaN } from './families/sorting';

pinDrawn(drawn);

describe('joinSorted', () => {
  const join = (options) => (A, B) => joinSorted([A, B], identity, options);
  const values = { x: [[1], [1]], y: [[2], []], z: [[2], [2]] };
  // prettier-ignore
  pinPairs([
    ['empty inputs', join(), ['-|', '--|'], '--|', ['^!', '^-!']],
    ['a row waits for every input', join(), ['12|', '1---|'], '----(xy|)', ['^-!', '^---!'], { values }],
    ['descending', join({ descending: true }), ['21|', '-1|'], '-y(x|)', ['^-!', '^-!'], { values }],
    ['an error drops the open row', join(), ['1-#', '1---|'], '--#', ['^-!', '^-!']],
    ['a row counts against maxBuffer until it goes', join({ maxBuffer: 3 }), ['1-2-|', '1-2-|'], '--x-(z|)', ['^---!', '^---!'], { values }],
    ['and no further', join({ maxBuffer: 2 }), ['111', '2'], '-#', ['^!', '^!'], { error: new BufferLimitError('joinSorted', 2, 'input 0') }],
    ['an unsorted input', join(), ['9', '21'], '-#', ['^!', '^!'], { error: new OutOfOrderError('joinSorted', 1, 1, 2, 'sort that input by the same key; its first two keys run the other way, so check descending') }],
  ]);

  test('gives a row for each key, with the values of each input', () => {
    expect(
      valuesOf(
        joinSorted(
          [
            [1, 2, 2],
            [2, 3],
          ],
          identity,
        ),
      ),
    ).toEqual([
      [[1], []],
      [[2, 2], [2]],
      [[], [3]],
    ]);
  });

  test('keys that compare as equal share a row', () => {
    const compare = (a, b) => a.length - b.length;
    expect(valuesOf(joinSorted([['a', 'bb'], ['c']], identity, { compare }))).toEqual([
      [['a'], ['c']],
      [['bb'], []],
    ]);
    expect(valuesOf(joinSorted([], identity))).toEqual([]);
  });

  test('an endless run of one key meets the limit', () => {
    const input = pullable.iterable({ read: 0, released: 0 });
    expect(watch(joinSorted([input], () => 0, { maxBuffer: 9 })).end.limit).toBe(9);
  });
});

refusesNaN('joinSorted', ([a, b], options) => joinSorted([[a], [b]], identity, options));

test('a key that is out of order gets advice that fits it', () => {
  expect(watch(joinSorted([[2, 1]], identity)).end.message.split('; ')[1]).toBe(
    'sort that input by the same key',
  );
});
