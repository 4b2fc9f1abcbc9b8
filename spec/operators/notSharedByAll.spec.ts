import { BufferLimitError, notSharedByAll } from 'more-rxjs';
import { EMPTY, of } from 'rxjs';
import drawn from '../../marbles/notSharedByAll';
import { pinDrawn, pinPairs } from '../support/pin';
import { valuesOf } from '../support/streams';

pinDrawn(drawn);

const form =
  (...rest) =>
  (A, B) =>
    of(A, B).pipe(notSharedByAll(...rest));
const waitingFor = (input) => ({ error: new BufferLimitError('notSharedByAll', 2, input) });

// prettier-ignore
pinPairs([
  ['empty inputs', form(), ['-|', '---|'], '---|', ['^!', '^--!']],
  ['the order is by input, whatever the timing', form(), ['---1|', '2|'], '----(12|)', ['^---!', '^!']],
  ['an input that never ends', form(), ['1|', '2'], '-', ['^!', '^']],
  ['an error', form(), ['1---|', '2-#'], '--#', ['^-!', '^-!']],
  ['unsubscription', form(), ['1---|', '2---|'], '-', ['^-!', '^-!'], { observed: '^-!' }],
  ['maxBuffer counts distinct values', form({ maxBuffer: 2 }), ['112213|', '-'], '-----#', ['^----!', '^----!'], waitingFor('input 0')],
  ['...and those that wait for an earlier input', form(undefined, { maxBuffer: 2 }), ['-', '111|'], '--#', ['^-!', '^-!'], waitingFor('input 0')],
]);

test('emits each value that some input lacks, once', () => {
  const inputs = of([1, 2, 3, 4], [2, 3, 4, 5, 8], [2, 3, 4, 5, 9, 9], [2, 3, 3, 4, 9, 10]);
  expect(valuesOf(inputs.pipe(notSharedByAll()))).toEqual([1, 5, 8, 9, 10]);
});

test('no inputs, or one, lack nothing', () => {
  expect([valuesOf(EMPTY.pipe(notSharedByAll())), valuesOf(of([1]).pipe(notSharedByAll()))]).toEqual([
    [],
    [],
  ]);
});

test('a key decides what is the same, and the first such value stands for it', () => {
  expect(valuesOf(form((x) => x.toLowerCase())(['B', 'b', 'a'], ['A', 'c', 'C']))).toEqual(['B', 'c']);
});
