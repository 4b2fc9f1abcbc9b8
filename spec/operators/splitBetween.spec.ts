import { BufferLimitError, splitBetween } from 'more-rxjs';
import { from } from 'rxjs';
import drawn from '../../marbles/splitBetween';
import { pinDrawn, pinEach } from '../support/pin';
import { valuesOf } from '../support/streams';

pinDrawn(drawn);

const gap = (a, b) => b - a > 1;

const values = { e: [], a: [1], b: [2], c: [1, 2], z: [0] };

const split = (input, operator) => valuesOf(from(input).pipe(operator));

const limit = (operator, max) => ({
  values,
  error: new BufferLimitError(operator, max, 'the end of a group'),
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

  test('cuts wherever two neighbours differ in kind', () => {
    const input = [2, 4, 9, 6, 3, 2, 7, 7, 4, 1, 9, 1, 2];
    expect(
      split(
        input,
        splitBetween((a, b) => a <= 3 !== b <= 3),
      ),
    ).toEqual([[2], [4, 9, 6], [3, 2], [7, 7, 4], [1], [9], [1, 2]]);
  });
});
