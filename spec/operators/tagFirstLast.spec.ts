import { tagFirstLast } from 'more-rxjs';
import { concat, EMPTY, of, throwError } from 'rxjs';
import drawn from '../../marbles/tagFirstLast';
import { boom, valuesOf, watch } from '../support/streams';
import { pinDrawn } from '../support/pin';

pinDrawn(drawn);

test('an empty source gives nothing', () => {
  expect(valuesOf(EMPTY.pipe(tagFirstLast()))).toEqual([]);
});

test('the value before an error is not tagged as the last', () => {
  const failing = concat(
    of('a'),
    throwError(() => boom),
  );
  expect(watch(failing.pipe(tagFirstLast()))).toMatchObject({
    values: [{ value: 'a', index: 0, isFirst: true, isLast: false }],
    end: boom,
  });
});
