// A consumer is full, and the source above it has no value at hand.
import { batchCount, broadcast, orderedMap, pull } from 'more-rxjs';
import { identity, merge, NEVER, Observable, of, skip } from 'rxjs';
import { portBelow } from '../../src/core/flow/portBelow';
import { Clock, taking, timeline } from '../support/clock';
import { stuck } from '../support/flow';
import { settle, watch } from '../support/streams';

async function* silentAfter(...values) {
  yield* values;
  await new Promise(() => {});
}

/** Runs what `create` makes of a clock and a job of 50 ms. */
async function logOf(create) {
  const clock = new Clock();
  const log = timeline(
    clock,
    create(clock, (job) => taking(clock, 50, job)),
  );
  await settle();
  clock.advance(999);
  return log;
}

test('a time limit between the two stands still', async () => {
  const log = await logOf((scheduler, write) =>
    pull(silentAfter(1, 2)).pipe(
      batchCount(9, { splitBefore: () => true, maxWait: 10, scheduler }),
      orderedMap(write),
    ),
  );
  expect(log).toEqual(['1@50', '2@110']);
});

test('so does one in another branch', async () => {
  const log = await logOf((scheduler, write) =>
    pull(silentAfter(1)).pipe(
      broadcast((shared$) =>
        merge(
          shared$.pipe(batchCount(2, { maxWait: 10, scheduler })),
          shared$.pipe(orderedMap(write), skip(1)),
        ),
      ),
    ),
  );
  expect(log).toEqual(['1@60']);
});

test.each([
  ['an async iterable', () => silentAfter(1)],
  ['an Observable', () => merge(of(1), NEVER)],
])('so does the timeout of %s', async (_, open) => {
  const log = await logOf((scheduler, write) =>
    pull(open(), { timeout: 10, scheduler }).pipe(orderedMap(write)),
  );
  expect(log).toEqual(['1@50', 'Timeout has occurred@60']);
});

test.each([
  ['with no time limit, it spares itself the line', identity, 0],
  ['with one, it joins the line', batchCount(1, { maxWait: 10 }), 1],
])('%s', async (_, operator, waiting) => {
  let port;
  const source = new Observable((subscriber) => {
    port = portBelow(subscriber);
    return pull(silentAfter(1)).subscribe(subscriber);
  });
  watch(source.pipe(operator, stuck));
  await settle();
  expect(port.line.size).toBe(waiting);
});
