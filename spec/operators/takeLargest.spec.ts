import { takeLargest } from 'more-rxjs';
import { of, range, take } from 'rxjs';
import drawn from '../../marbles/takeLargest';
import { valuesOf, watch } from '../support/streams';
import { pinDrawn } from '../support/pin';

pinDrawn(drawn);

describe('takeLargest', () => {
  const words = of('bb', 'a', 'cc', 'd', 'eee');
  const length = (word) => word.length;
  test.each([
    ['the largest comes first', of(1, 2, 8, 3, 6).pipe(takeLargest(3)), [8, 6, 3]],
    ['among equals the earlier wins', words.pipe(takeLargest(2, length)), ['eee', 'bb']],
    ['compare, with no key', words.pipe(takeLargest(1, { compare: (a, b) => b.length - a.length })), ['a']],
    ['a count of Infinity', words.pipe(takeLargest(Infinity)), ['eee', 'd', 'cc', 'bb', 'a']],
  ])('%s', (_, stream, expected) => expect(valuesOf(stream)).toEqual(expected));
});

test('a count of Infinity has a limit, and a finite one is its own', () => {
  const best = (count) => watch(range(0, 1_000_001).pipe(takeLargest(count), take(1)));
  expect(best(Infinity).end.message).toBe(
    'takeLargest: the limit of 1000000 exceeded while waiting for the end of the source; for more, give a finite count',
  );
  expect(best(2e6).values).toEqual([1_000_000]);
});
