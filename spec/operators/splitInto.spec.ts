import { BufferLimitError, splitInto } from 'more-rxjs';
import { concat, from, of } from 'rxjs';
import drawn from '../../marbles/splitInto';
import { pinDrawn, pinEach } from '../support/pin';
import { endless, valuesOf } from '../support/streams';

pinDrawn(drawn);

const zero = (x) => x === 0;

const values = { e: [], a: [1], b: [2], c: [1, 2], z: [0] };

const split = (input, operator) => valuesOf(from(input).pipe(operator));

const limit = (operator, max) => ({
  values,
  error: new BufferLimitError(operator, max, 'the end of a group'),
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

  test('takes two counts and then a predicate', () => {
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
