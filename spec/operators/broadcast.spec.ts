import { broadcast, BufferLimitError } from 'more-rxjs';
import { catchError, concat, merge, NEVER, of, switchMap, take, timer } from 'rxjs';
import drawn from '../../marbles/broadcast';
import { pinDrawn, pinEach } from '../support/pin';
import { boom, counted, explode, valuesOf, watch } from '../support/streams';

pinDrawn(drawn);

const later = (options) => broadcast((x$) => timer(4).pipe(switchMap(() => x$)), options);

// prettier-ignore
pinEach([
  ['a further subscriber gets what follows', broadcast((x$) => concat(x$.pipe(take(1)), x$)), '-1-2|', '-1-2|', '^---!'],
  ['and one after completion gets that', broadcast((x$) => concat(x$, x$)), '-1|', '-1|', '^-!'],
  ['a first subscriber that is late gets every value', later(), '12|', '----(12|)', '^-!'],
  ['and the error', later(), '1#', '----(1#)', '^!'],
  ['a branch may catch the error', broadcast((x$) => x$.pipe(catchError(() => timer(2)))), '1#', '1--(0|)', '^!'],
  ['an error that no branch can hear goes to the output', broadcast((x$) => merge(x$.pipe(take(1)), NEVER)), '1-#', '1-#', '^-!'],
  ['a result that ends at once leaves the source alone', broadcast(() => ['a']), '-1|', '(a|)', []],
  ['maxBuffer', later({ maxBuffer: 2 }), '123|', '--#', '^-!', { error: new BufferLimitError('broadcast', 2, 'a subscriber to shared$') }],
]);

test('a synchronous source is subscribed once, after every branch', () => {
  const source = counted(of(1, 2));
  expect([valuesOf(source.pipe(broadcast((x$) => merge(x$, x$)))), source.opened]).toEqual([[1, 1, 2, 2], 1]);
});

test('a bad selector is the error, and the source is left alone', () => {
  const source = counted(of(1));
  expect(watch(source.pipe(broadcast(explode))).end).toBe(boom);
  expect(watch(source.pipe(broadcast(() => 5))).end.message).toMatch(
    /^broadcast: the result of selector .* got 5$/,
  );
  expect(source.opened).toBe(0);
});
