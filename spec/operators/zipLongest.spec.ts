import { BufferLimitError, zipLongest, zipLongestAll, zipLongestWith } from 'more-rxjs';
import { mergeAll, of } from 'rxjs';
import drawn from '../../marbles/zipLongest';
import { pinDrawn, pinPairs } from '../support/pin';
import { valuesOf } from '../support/streams';

pinDrawn(drawn);

const values = { x: ['a', 1], y: ['b', undefined], z: ['b', 1] };

describe.each([
  ['zipLongest', (options) => (A, B) => zipLongest([A, B], options)],
  ['zipLongestWith', (options) => (A, B) => A.pipe(zipLongestWith([B], options))],
  ['zipLongestAll', (options) => (A, B) => of(A, B).pipe(zipLongestAll(options))],
])('%s', (name, form) => {
  // prettier-ignore
  pinPairs([
    ['empty inputs give no row of padding', form(), ['-|', '---|'], '---|', ['^!', '^--!']],
    ['a gap is filled once its input has ended', form(), ['ab|', '-1--|'], '-x--(y|)', ['^-!', '^---!'], { values }],
    ['an input that never ends', form(), ['ab|', '1'], 'x', ['^-!', '^'], { values }],
    ['an error', form(), ['ab---|', '1--#'], 'x--#', ['^--!', '^--!'], { values }],
    ['unsubscription', form(), ['ab---|', '1---2|'], 'x', ['^--!', '^--!'], { values, observed: '^--!' }],
    ['maxBuffer', form({ maxBuffer: 1 }), ['-', '12|'], '-#', ['^!', '^!'], { error: new BufferLimitError(name, 1, 'input 0') }],
  ]);

  test('fills the gaps of the shorter input', () => {
    const rows = form({ fill: null })(of(...'ABC'), [...'ABCD']);
    expect(valuesOf(rows.pipe(mergeAll()))).toEqual([...'AABBCC', null, 'D']);
  });
});
