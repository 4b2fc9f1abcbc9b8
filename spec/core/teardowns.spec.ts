import { concurrentMap, orderedMap, pull } from 'more-rxjs';
import * as more from 'more-rxjs';
import { finalize, from, identity, map, NEVER, of, Subject } from 'rxjs';
import { reportedTo } from '../support/reports';
import { boom, counted, explode, watch } from '../support/streams';

describe('a teardown that throws when a promise ends the output is reported, and is no unhandled rejection', () => {
  async function* later(fails) {
    yield 1;
    if (fails) throw boom;
  }
  const job = (fails) => async () => (fails ? explode() : 1);
  describe.each([[false], [true]])('fails: %p', (fails) => {
    test.each([
      ['orderedMap', () => of(1).pipe(orderedMap(job(fails)))],
      ['concurrentMap', () => of(1, 2).pipe(concurrentMap(job(fails), { concurrency: 2 }))],
      ['batchMap', () => of(1).pipe(more.batchMap(2, job(fails)))],
      ['a job that is a generator', () => of(1).pipe(orderedMap(() => later(fails)))],
      ['pull', () => pull(later(fails))],
      ['mergeSorted', () => more.mergeSorted([later(fails), [0]], identity)],
      ['readLines', () => pull(more.readLines(pullText(fails)))],
      ['deferIterable', () => pull(more.deferIterable(async () => (fails ? explode() : [])))],
      ['toAsyncIterable', () => pull(more.toAsyncIterable(from(later(fails))))],
      ['fallbackIfEmptyFactory', () => of().pipe(more.fallbackIfEmptyFactory(() => later(fails)))],
    ])('%s', async (_, create) => {
      let seen;
      const reports = await reportedTo(
        'onUnhandledError',
        () => (seen = watch(create().pipe(finalize(explode)))),
      );
      expect(seen.end).toBe(fails ? boom : 'complete');
      expect(reports.map(({ errors }) => errors)).toEqual([[boom]]);
    });
  });
  const pullText = (fails) => more.toAsyncIterable(pull(later(fails)).pipe(map((n) => `${n}\n${n}\n`)));
});

test('a finalize that throws is an unhandled error, and the other inputs are still released', async () => {
  const other = counted(NEVER);
  const stream = more.interleave([NEVER.pipe(finalize(explode), more.batchCount(2)), other]);
  const reports = await reportedTo('onUnhandledError', () => watch(stream).subscription.unsubscribe());
  expect([reports, other.released]).toEqual([[boom], 1]);
});

describe.each([
  ['batchCount', more.batchCount(1)],
  ['splitWhen', more.splitWhen(Boolean)],
  ['mergeSortedBy', more.mergeSortedBy(identity, [[]])],
  ['interleaveWith', more.interleaveWith([[]])],
  ['partitionOnce', more.partitionOnce(Boolean, identity)],
  ['fallbackIfEmptyFactory', more.fallbackIfEmptyFactory(() => [])],
  ['orderedMap', orderedMap((x) => [x])],
])('a finalize that throws after %s', (_, operator) => {
  test.each([['complete'], ['error']])('at the %s of a live source is an unhandled error', async (ending) => {
    const source = new Subject();
    const seen = watch(source.pipe(operator, finalize(explode)));
    source.next(1);
    const reports = await reportedTo('onUnhandledError', () => source[ending]('error'));
    expect([reports.flatMap((report) => report.errors ?? report), seen.end]).toEqual([[boom], ending]);
  });
});

test('one output of partitionOnce completes though a finalize after the other throws', async () => {
  const source = new Subject();
  const [first$, second$] = more.partitionOnce(source, Boolean);
  const seen = [watch(first$.pipe(finalize(explode))), watch(second$)];
  const reports = await reportedTo('onUnhandledError', () => source.complete());
  expect([reports.length, seen.map(({ end }) => end)]).toEqual([1, ['complete', 'complete']]);
});
