import { takeSmallest } from 'more-rxjs';
import { from, of } from 'rxjs';
import drawn from '../../marbles/takeSmallest';
import { valuesOf } from '../support/streams';
import { refusesNaN } from './families/sorting';
import { pinDrawn } from '../support/pin';

pinDrawn(drawn);

describe('takeSmallest', () => {
  const words = of('bb', 'a', 'cc', 'd', 'eee');
  const length = (word) => word.length;
  test.each([
    ['among equals the earlier wins', words.pipe(takeSmallest(3, length)), ['a', 'd', 'bb']],
    ['a count of 0', words.pipe(takeSmallest(0)), []],
  ])('%s', (_, stream, expected) => expect(valuesOf(stream)).toEqual(expected));
});

refusesNaN('takeSmallest', (keys, options) => from(keys).pipe(takeSmallest(1, options)));
