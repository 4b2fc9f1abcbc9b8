import { BufferLimitError, switchOnFirst } from 'more-rxjs';
import { catchError, concat, merge, NEVER, of, partition, Subject, switchMap, take, timer } from 'rxjs';
import drawn from '../../marbles/switchOnFirst';
import { pinDrawn, pinEach } from '../support/pin';
import { boom, counted, explode, valuesOf, watch } from '../support/streams';

pinDrawn(drawn);

const whole = switchOnFirst((_, all) => all);
const later = (options) => switchOnFirst((_, all) => timer(4).pipe(switchMap(() => all)), options);

// prettier-ignore
pinEach([
  ['a source that never ends', whole, '-1-2', '-1-2', '^'],
  ['an error before the first value', whole, '--#', '--#', '^-!'],
  ['an error after it', whole, '-1-#', '-1-#', '^--!'],
  ['unsubscription', whole, '-1--2|', '-1', '^--!', { observed: '^--!' }],
  ['all$ keeps its values and its ending', later(), '12|', '----(12|)', '^-!'],
  ['an error that all$ is not there to hear goes to the output', later(), '1-#', '--#', '^-!'],
  ['all$ may catch the error', switchOnFirst((_, all) => all.pipe(catchError(() => timer(2)))), '1#', '1--(0|)', '^!'],
  ['a result that ignores all$ releases the source', switchOnFirst((first) => [first]), '-1-2|', '-(1|)', '^!'],
  ['maxBuffer', later({ maxBuffer: 2 }), '123|', '--#', '^-!', { error: new BufferLimitError('switchOnFirst', 2, 'a subscriber to all$') }],
]);

test('project is called once, and a bad one is the error', () => {
  const project = jest.fn(() => NEVER);
  watch(of(1, 2).pipe(switchOnFirst(project)));
  expect(project).toHaveBeenCalledTimes(1);
  expect(watch(of(1).pipe(switchOnFirst((_, all) => explode(watch(all))))).end).toBe(boom);
  expect(watch(of(1).pipe(switchOnFirst(() => 5))).end.message).toMatch(
    /^switchOnFirst: the result of project .* got 5$/,
  );
});

test('an all$ that outlives the output holds the source, or else errors after its values', () => {
  const subject = new Subject();
  const source = counted(subject);
  let held;
  watch(source.pipe(switchOnFirst((_, all) => [(held = watch(all))])));
  subject.next(1);
  subject.next(2);
  expect([held.values, source.released]).toEqual([[1, 2], 0]);

  const [all] = valuesOf(of(1, 2).pipe(switchOnFirst((_, all) => [all])));
  expect(watch(all)).toMatchObject({
    values: [1],
    end: { message: expect.stringMatching(/^switchOnFirst: cut short/) },
  });
});

test('the result is not subscribed if project made the subscriber leave', () => {
  const source = new Subject();
  const result = counted(NEVER);
  const seen = watch(source.pipe(switchOnFirst(() => (seen.subscription.unsubscribe(), result))));
  source.next(1);
  expect(result.opened).toBe(0);
});

test('all who subscribe to all$ at once get every value, and a later one is refused', () => {
  const halves = switchOnFirst((_, all$) => merge(...partition(all$, (x) => x % 2 === 0)));
  expect(valuesOf(of(1, 2, 3).pipe(halves))).toEqual([1, 2, 3]);
  expect(watch(of(1, 2).pipe(switchOnFirst((_, all$) => concat(all$.pipe(take(1)), all$))))).toMatchObject({
    values: [1],
    end: {
      name: 'TypeError',
      message: expect.stringMatching(/^switchOnFirst: all\$ was subscribed again.*shareReplay$/),
    },
  });
});
