import { Readable } from 'node:stream';
import * as more from 'more-rxjs';
import {
  BehaviorSubject,
  concat,
  NEVER,
  Observable,
  of,
  queueScheduler,
  Subject,
  take,
  tap,
  throwError,
} from 'rxjs';
import { reportedTo } from '../support/reports';
import { elementsScanned } from '../support/resources';
import { awaited, boom, explode, upTo, watch } from '../support/streams';

const isOdd = (value) => value % 2 === 1;

/** A source that calls its subscriber directly, as RxJS's own wrapping would hide that. */
const bare = (subscribe) => Object.assign(new Observable(), { subscribe });

test('a source whose subscribe throws fails the output', () => {
  expect(watch(bare(explode).pipe(more.batchCount(2))).end).toBe(boom);
});

test('a teardown that a source returns after it has completed is run, and what it throws is reported', async () => {
  let seen;
  const source = new Observable((subscriber) => {
    subscriber.complete();
    return explode;
  });
  const reports = await reportedTo('onUnhandledError', () => (seen = watch(source.pipe(more.batchCount(2)))));
  expect([reports, seen.end]).toEqual([[boom], 'complete']);
});

test('a stream whose read throws fails pull, after the values before', async () => {
  const stream = Readable.from([1, 2, 3]);
  // Only once, since Node calls it too.
  const breakStream = () => (stream.read = () => (delete stream.read, explode()));
  const seen = await awaited(more.pull(stream).pipe(tap(breakStream)));
  expect(seen).toEqual({ values: [1], end: boom });
});

describe('nothing is sent to a subscriber that has left', () => {
  test('from the buffer of pull', async () => {
    const paused$ = new BehaviorSubject(true);
    const reports = await reportedTo('onStoppedNotification', () => {
      const { subscription } = watch(more.pull(of(1, 2, 3)).pipe(more.pauseWhile(paused$)), () =>
        subscription.unsubscribe(),
      );
      paused$.next(false);
    });
    expect(reports).toEqual([]);
  });

  test('from a pass of partitionOnce that was cut short', async () => {
    const [odd$, even$] = more.partitionOnce(concat(of(2, 4, 1), NEVER), isOdd);
    watch(odd$.pipe(take(1)));
    expect(await reportedTo('onStoppedNotification', () => watch(even$.pipe(take(1))))).toEqual([]);
  });
});

test('what a subscriber leaves of a failed pass comes before the values of the next', () => {
  const passes = [
    concat(
      of(2, 4, 6),
      throwError(() => boom),
    ),
    of(8),
  ];
  const [odd$, even$] = more.partitionOnce(
    new Observable((subscriber) => passes.shift().subscribe(subscriber)),
    isOdd,
  );
  watch(odd$);
  expect([watch(even$.pipe(take(1))).values, watch(even$).values]).toEqual([[2], [4, 6, 8]]);
});

describe('a limit of 0 on queueScheduler, which ends while it is being started,', () => {
  const scheduler = queueScheduler;

  test('ends each batch at once', () => {
    const seen = watch(of(1, 2).pipe(more.batchCount(9, { maxWait: 0, scheduler })));
    expect(seen).toMatchObject({ values: [[1], [2]], end: 'complete' });
  });

  test('adds no empty group after a separator that was pushed back', () => {
    const source = new Subject();
    const groups$ = source.pipe(more.splitWhen((value) => value === 0, { maxIdle: 0, scheduler }));
    const seen = watch(groups$, ([first]) => first === 1 && [2, 0].forEach((value) => source.next(value)));
    source.next(1);
    expect(seen.values).toEqual([[1], [2]]);
  });
});

test('interleaveAll does not walk over all its ended inputs for each new one', () => {
  const inputs = new Subject();
  watch(inputs.pipe(more.interleaveAll()));
  expect(elementsScanned(() => upTo(1000).forEach((value) => inputs.next([value])))).toBeLessThan(50_000);
});
