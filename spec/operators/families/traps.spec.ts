// The traps that the pages name, above all what a stop does to a live feed.
import * as more from 'more-rxjs';
import { identity, map, NEVER, of, scan, Subject, takeUntil } from 'rxjs';
import { Clock, playing } from '../../support/clock';
import { counted, valuesOf, watch } from '../../support/streams';

/** Sends `values`, and then stops. `create` gets the feed and the operator that stops it. */
function stopped(values, create) {
  const [feed, stop] = [new Subject(), new Subject()];
  const seen = watch(create(feed, takeUntil(stop)));
  values.forEach((value) => feed.next(value));
  stop.next();
  return seen;
}

test('batchCount emits its partial batch only if the stop comes before it', () => {
  expect(stopped([1], (feed, stop) => feed.pipe(stop, more.batchCount(3))).values).toEqual([[1]]);
  expect(stopped([1], (feed, stop) => feed.pipe(more.batchCount(3), stop)).values).toEqual([]);
});

test.each([
  [true, [['debit', 'credit'], ['debit']]],
  [false, [['debit', 'credit']]],
])('splitWhen with a flushOnComplete of %p', (flushOnComplete, groups) => {
  const split = more.splitWhen((entry) => entry === 'COMMIT', { flushOnComplete });
  const seen = stopped(['debit', 'credit', 'COMMIT', 'debit'], (feed, stop) => feed.pipe(stop, split));
  expect(seen).toMatchObject({ values: groups, end: 'complete' });
});

test.each([
  ['mergeSortedBy', (other) => more.mergeSortedBy(identity, [other]), [1]],
  ['interleaveAll', () => more.interleaveAll(), [NEVER]],
])('%s ends only if the stop comes after it', (_, create, values) => {
  expect(stopped(values, (feed, stop) => feed.pipe(create(NEVER), stop)).end).toBe('complete');
  expect(stopped(values, (feed, stop) => feed.pipe(stop, create(NEVER))).end).toBe('open');
});

test('a stop before fallbackIfEmptyFactory starts the fallback', () => {
  const server = counted(NEVER);
  const fallBack = more.fallbackIfEmptyFactory(() => server);
  stopped([], (feed, stop) => feed.pipe(fallBack, stop));
  expect(server.opened).toBe(0);
  stopped([], (feed, stop) => feed.pipe(stop, fallBack));
  expect(server.opened).toBe(1);
});

test('a stop of the inputs of a merge ends a group that is short, and one after the merge does not', () => {
  const byTens = more.splitBetween((a, b) => Math.floor(a / 10) !== Math.floor(b / 10), {
    flushOnComplete: false,
  });
  const merge = more.mergeSortedBy(identity, [[1, 5, 11]]);
  expect(stopped([2], (feed, stop) => feed.pipe(stop, merge, byTens)).values).toEqual([[1, 2, 5]]);
  expect(stopped([2], (feed, stop) => feed.pipe(merge, stop, byTens)).values).toEqual([]);
});

test('a marker with no key is out of order in a merge, unless it takes the key before it', () => {
  const rows = of({ time: 1 }, {}, { time: 2 });
  const merge = more.mergeSortedBy((row) => row.time ?? -Infinity, []);
  expect(watch(rows.pipe(merge)).end).toBeInstanceOf(more.OutOfOrderError);
  const stamped = rows.pipe(scan((before, row) => ({ time: before.time, ...row })));
  expect(valuesOf(stamped.pipe(merge)).map(({ time }) => time)).toEqual([1, 1, 2]);
});

test('sortWithin releases the smaller values with the one that is due', () => {
  const scheduler = new Clock();
  const source = playing(scheduler, '10@0 1@400 5@600').pipe(map(Number));
  const seen = watch(source.pipe(more.sortWithin(identity, { maxWait: 500, scheduler })));
  scheduler.advance(2000);
  expect(seen.values).toEqual([1, 10, 5]);
});
