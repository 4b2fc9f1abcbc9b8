import { defaultIfEmptyFactory } from 'more-rxjs';
import { asyncScheduler, EMPTY } from 'rxjs';
import drawn from '../../marbles/defaultIfEmptyFactory';
import { pinDrawn, pinEach } from '../support/pin';
import { valuesOf } from '../support/streams';
import { callsFactoryIfEmpty } from './families/ifEmpty';

pinDrawn(drawn);

// prettier-ignore
pinEach([
  ['no default for a source that never ends', defaultIfEmptyFactory(() => 1), '-', '-', '^'],
  ['no default after an error', defaultIfEmptyFactory(() => 1), '-#', '-#', '^!'],
  ['no default after unsubscription', defaultIfEmptyFactory(() => 1), '---|', '-', '^-!', { observed: '^-!' }],
]);

test.each([['text'], [[1, 2]], [undefined], [asyncScheduler]])('a default is one value: %#', (result) => {
  expect(valuesOf(EMPTY.pipe(defaultIfEmptyFactory(() => result)))).toStrictEqual([result]);
});

callsFactoryIfEmpty(defaultIfEmptyFactory);
