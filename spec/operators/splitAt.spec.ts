import { BufferLimitError, splitAt } from 'more-rxjs';
import { range, Subject, throwError } from 'rxjs';
import drawn from '../../marbles/splitAt';
import { pinDrawn, pinEach } from '../support/pin';
import { boom, valuesOf, watch } from '../support/streams';

pinDrawn(drawn);

const values = { e: [], a: [1], b: [2], c: [1, 2], z: [0] };

const limit = (operator, max) => ({
  values,
  error: new BufferLimitError(operator, max, 'the end of a group'),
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
  ])('cuts 1 to 10 before the offsets %p', (offsets, parts) => {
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
