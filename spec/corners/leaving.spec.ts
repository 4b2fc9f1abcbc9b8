import { broadcast, interleave, mergeSorted, partitionOnce, pull, splitWhen, zipLongest } from 'more-rxjs';
import {
  concat,
  EMPTY,
  finalize,
  identity,
  merge,
  NEVER,
  Observable,
  of,
  Subject,
  switchMap,
  take,
  UnsubscriptionError,
} from 'rxjs';
import { stuck } from '../support/flow';
import { createProbe } from '../support/probe';
import { reportedTo } from '../support/reports';
import { boom, explode, settle, upTo, watch } from '../support/streams';

test.each([
  ['splitWhen', (callback) => of(1).pipe(splitWhen(callback))],
  ['mergeSorted', (callback) => mergeSorted([[1]], callback)],
])("a callback of %s that fails in someone else's teardown still fails the output", (_, create) => {
  const other = NEVER.pipe(finalize(explode)).subscribe();
  expect(watch(create(() => other.unsubscribe())).end).toBeInstanceOf(UnsubscriptionError);
});

test('an error that a source sends after its end is reported', async () => {
  const source = new Observable((subscriber) => (subscriber.complete(), subscriber.error(boom)));
  const reports = await reportedTo('onStoppedNotification', () => watch(source.pipe(splitWhen(Boolean))));
  expect(reports).toMatchObject([{ error: boom }]);
});

test('a teardown that throws undefined is reported', async () => {
  const source = new Observable((subscriber) => {
    subscriber.complete();
    return () => {
      throw undefined;
    };
  });
  const reports = await reportedTo('onUnhandledError', () => watch(source.pipe(splitWhen(Boolean))));
  expect(reports).toHaveLength(1);
});

test('a zip sends no further rows to a subscriber that has left', async () => {
  const reports = await reportedTo('onStoppedNotification', () => {
    expect(watch(zipLongest([of(1, 2, 3), EMPTY]).pipe(take(1))).values).toEqual([[1, undefined]]);
  });
  expect(reports).toEqual([]);
});

test('after the first input has failed, the last is never opened', () => {
  const open = jest.fn(() => [1].values());
  const { end } = watch(interleave([{ [Symbol.iterator]: explode }, { [Symbol.iterator]: open }]));
  expect([end, open.mock.calls.length]).toEqual([boom, 0]);
});

test('a value that is read after another input has failed behind a pause is not emitted', async () => {
  const [probe, failing] = [createProbe(), new Subject()];
  async function* later() {
    yield 2;
  }
  const pause = probe.pause();
  const seen = watch(interleave([[1], later(), failing]).pipe(probe.pauses));
  failing.error(boom);
  await settle();
  pause.unsubscribe();
  expect([seen.values, seen.end]).toEqual([[1], boom]);
});

test('when a full consumer leaves, a shared source goes on for the others, after that teardown', async () => {
  let outside;
  const { subscription } = watch(
    pull(upTo(5)).pipe(
      broadcast((shared$) => ((outside = watch(shared$)), shared$)),
      stuck,
    ),
  );
  subscription.unsubscribe();
  expect(outside.values).toEqual([0]);
  await settle();
  expect([outside.values, outside.end]).toEqual([upTo(5), 'complete']);
});

test('an input that has left a fan-out with no value does not count as ahead', () => {
  const [source, later$] = [new Subject(), new Subject()];
  const [none$] = partitionOnce(source, Boolean);
  const seen = watch(interleave([concat(none$, later$.pipe(switchMap((list) => pull(list))))]));
  source.complete();
  later$.next([1, 2]);
  expect(seen.values).toEqual([1, 2]);
});

describe('inspectWhen may look', () => {
  test('while the selector of broadcast runs', () => {
    const probe = createProbe();
    let rows;
    const seen = watch(
      NEVER.pipe(
        broadcast((shared$) => ((rows = probe.rows()), shared$)),
        probe.inspects,
      ),
    );
    expect([rows, seen.end]).toMatchObject([[{ operator: 'broadcast', buffered: 0 }], 'open']);
  });

  test('while partitionOnce releases a pass that was left', () => {
    const [probe, source] = [createProbe(), new Subject()];
    let rows;
    const [odd$] = partitionOnce(source.pipe(finalize(() => (rows = probe.rows()))), identity);
    const seen = watch(merge(odd$.pipe(take(1)), NEVER).pipe(probe.inspects));
    [0, 1].forEach((x) => source.next(x));
    expect([rows, seen.end]).toMatchObject([[{ operator: 'partitionOnce', buffered: 1 }], 'open']);
  });
});
