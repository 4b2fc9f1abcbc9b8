import { BufferLimitError, OutOfOrderError, sortWithin } from 'more-rxjs';
import { from, identity, map, of, Subject } from 'rxjs';
import drawn from '../../marbles/sortWithin';
import { pinDrawn, pinEach } from '../support/pin';
import { valuesOf, watch } from '../support/streams';
import { Clock, playing } from '../support/clock';
import { refusesNaN, sharesTimers } from './families/sorting';

pinDrawn(drawn);

const sorting = (options) => sortWithin(identity, options);
const tooLate = (...keys) =>
  new OutOfOrderError('sortWithin', 0, ...keys, 'raise size, lag or maxWait, or set outOfOrder');

describe('sortWithin', () => {
  // prettier-ignore
  pinEach([
    ['a size of 0 holds nothing', sorting({ size: 0, maxBuffer: 0 }), '12|', '12|', '^-!'],
    ['whichever bound comes first', sorting({ size: 2, lag: 5, maxWait: 9 }), '123-8', '--1-(23)-----8', '^'],
    ['a lag of Infinity is none', sorting({ lag: Infinity }), 'ba|', '--(ab|)', '^-!'],
    ['lag, descending', sorting({ lag: 2, descending: true }), '897|', '--9(87|)', '^--!'],
    ['lag counts from the furthest key, not the latest', sorting({ lag: 2 }), '51', '-1', '^'],
    ['a late value can be dropped', sorting({ size: 1, outOfOrder: 'drop' }), '341|', '-3-(4|)', '^--!'],
    ['or emitted', sorting({ size: 1, outOfOrder: 'emit' }), '341|', '-31(4|)', '^--!'],
    ['a maxWait of Infinity is none, so it is an error', sorting({ size: 1, maxWait: Infinity }), '341|', '-3#', '^-!', { error: tooLate(1, 3) }],
    ['with maxWait it can be one too', sorting({ maxWait: 1, outOfOrder: 'error' }), '34-1', '-34-#', '^---!', { error: tooLate(1, 4) }],
    ['without flushOnError', sorting({ flushOnError: false }), '21#', '--#', '^-!'],
    ['maxBuffer', sorting({ maxBuffer: 1 }), '21', '-#', '^!', { error: new BufferLimitError('sortWithin', 1, 'size, lag, maxWait or the end of the source') }],
  ]);

  test('a value that lag cannot put in order is an error', () => {
    expect(watch(of(1, 50, 45, 90, 3).pipe(sorting({ lag: 10 })))).toMatchObject({
      values: [1, 45, 50],
      end: tooLate(3, 50),
    });
  });

  test('a far-future stamp holds up nothing', () => {
    expect(valuesOf(of(1, 9999, 3, 5).pipe(sorting({ size: 2 })))).toEqual([1, 3, 5, 9999]);
  });

  test('Dates have a distance, and other keys do not', () => {
    const source = new Subject();
    const seen = watch(source.pipe(sortWithin((x) => new Date(x), { lag: 10 })));
    [5, 15].forEach((x) => source.next(x));
    expect(seen.values).toEqual([5]);
    expect(watch(of('a').pipe(sorting({ lag: 1 }))).end).toStrictEqual(
      new TypeError('sortWithin: a key, with lag, must be a number or a Date, got "a"'),
    );
    expect(watch(of(null).pipe(sorting())).end.message).toMatch(
      /^sortWithin: a key must be a number, bigint/,
    );
  });
});

test('sortWithin releases the smaller values with the one that is due', () => {
  const scheduler = new Clock();
  const source = playing(scheduler, '10@0 1@400 5@600').pipe(map(Number));
  const seen = watch(source.pipe(sortWithin(identity, { maxWait: 500, scheduler })));
  scheduler.advance(2000);
  expect(seen.values).toEqual([1, 10, 5]);
});

refusesNaN('sortWithin', (keys, options) => from(keys).pipe(sortWithin(identity, options)));
sharesTimers((options) => sortWithin(identity, options));

test('a late key gets advice that fits it', () => {
  const { end } = watch(from([2, 1]).pipe(sortWithin(identity, { size: 0, outOfOrder: 'error' })));
  expect(end.message.split('; ')[1]).toBe('raise size, lag or maxWait, or set outOfOrder');
});
