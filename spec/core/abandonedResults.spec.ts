// A callback may end the subscription, and still return something that has to be released.
import { runInNewContext } from 'node:vm';
import * as more from 'more-rxjs';
import { EMPTY, NEVER, of, Subject, takeUntil, throwError } from 'rxjs';
import { reportedTo } from '../support/reports';
import { boom, counted, pullable, settle, watch } from '../support/streams';

/** Like the platform's own promise under zone.js, it is no instance of the global `Promise`. */
const ForeignPromise = runInNewContext('Promise');

describe.each([
  ['fallbackIfEmptyFactory', (callback) => EMPTY.pipe(more.fallbackIfEmptyFactory(callback))],
  ['partitionOnce', (callback) => NEVER.pipe(more.partitionOnce(Boolean, callback))],
  ['switchOnFirst', (callback) => of(1).pipe(more.switchOnFirst(callback))],
  ['orderedMap', (callback) => of(1).pipe(more.orderedMap(callback))],
  ['concurrentMap', (callback) => of(1).pipe(more.concurrentMap(callback, { concurrency: 2 }))],
  ['broadcast', (callback) => NEVER.pipe(more.broadcast(callback))],
  ['latestMap', (callback) => of(1).pipe(more.latestMap(callback))],
  ['batchMap', (callback) => of(1).pipe(more.batchMap(1, callback))],
  ['deferIterable', (callback) => more.pull(more.deferIterable(callback))],
])('%s', (name, create) => {
  function abandon(result) {
    const stop = new Subject();
    const seen = watch(create(() => (stop.next(), result)).pipe(takeUntil(stop)));
    expect(seen).toMatchObject({ values: [], end: 'complete' });
  }

  test.each([[Promise], [ForeignPromise]])('handles the rejection of a promise: %#', async (Kind) => {
    const promise = Kind.reject(boom);
    const then = jest.spyOn(promise, 'then');
    await reportedTo('onStoppedNotification', () => abandon(promise));
    expect(then.mock.calls.map(([, onRejected]) => typeof onRejected)).toEqual(['function']);
  });

  test.each([
    ...Object.entries(pullable).filter(([kind]) => kind !== 'iterable'),
    ['iterator', (log) => Object.assign([1].values(), { return: () => (log.released++, {}) })],
  ])('closes a %s unread', async (_, open) => {
    const log = { read: 0, released: 0 };
    abandon(open(log));
    await settle();
    expect(log).toEqual({ read: 0, released: 1 });
  });

  if (name !== 'deferIterable') {
    test('starts neither an Observable nor a query', async () => {
      const [request, query] = [counted(NEVER), { then: jest.fn() }];
      abandon(request);
      abandon(query);
      await settle();
      expect([request.opened, query.then.mock.calls]).toEqual([0, []]);
    });
  }
});

test('a merge that has failed handles the rejection of a promise that it never got to', () => {
  const promise = new ForeignPromise(() => undefined);
  const then = jest.spyOn(promise, 'then');
  expect(watch(more.mergeSorted([throwError(() => boom), promise], Number)).end).toBe(boom);
  expect(then.mock.calls).toEqual([[undefined, expect.any(Function)]]);
});
