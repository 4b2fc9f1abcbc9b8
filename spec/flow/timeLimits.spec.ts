// Many time limits before one consumer.
import * as fc from 'fast-check';
import * as more from 'more-rxjs';
import { groupBy, identity, merge, mergeMap, Subject, tap } from 'rxjs';
import { check } from '../properties/world';
import { Clock, taking, timeline } from '../support/clock';
import { createProbe } from '../support/probe';
import { upTo, watch } from '../support/streams';

const { batchCount, orderedMap, pull } = more;

test.each([
  ['', identity],
  [' that are sources', pull],
])('ten times the timed groups%s set about ten times the timers', (_, wrap) => {
  const timersFor = (groups) => {
    const [scheduler, work] = [new Clock(), new Clock()];
    const batches$ = pull(upTo(10 * groups)).pipe(
      groupBy((x) => x % groups),
      mergeMap((group) => wrap(group).pipe(batchCount(3, { maxWait: 1e9, scheduler }))),
    );
    const seen = watch(batches$.pipe(orderedMap((batch) => taking(work, 1, batch))));
    work.advance(1e6);
    expect([seen.end, scheduler.timers.size]).toEqual(['complete', 0]);
    return scheduler.started;
  };
  expect(timersFor(300) / timersFor(30)).toBeLessThan(12);
});

test('a pause costs one timer, however many values of a sortWithin have their own wait', () => {
  const [probe, scheduler, source] = [createProbe(), new Clock(), new Subject()];
  const log = timeline(
    scheduler,
    pull(source).pipe(more.sortWithin(identity, { maxWait: 500, scheduler }), probe.pauses),
  );
  upTo(200).forEach((x) => (source.next(x), scheduler.advance(1)));
  scheduler.started = 0;
  for (let i = 0; i < 10; i++) {
    const pause = probe.pause();
    scheduler.advance(100);
    pause.unsubscribe();
  }
  expect(scheduler.started).toBe(10);
  scheduler.advance(999);
  expect(log).toEqual(upTo(200).map((x) => `${x}@${x + 1500}`));
});

/** When a wait of `delay` that begins at `start` is over, if time stands still in the pauses. */
function endOf(start, delay, pauses) {
  let end = start + delay;
  for (const [from, to] of pauses) if (from < end && to > start) end += to - Math.max(from, start);
  return end;
}

test('each ends when its own time is up', () =>
  check(
    fc.property(
      fc.array(fc.tuple(fc.nat(60), fc.integer({ min: 1, max: 40 })), { maxLength: 12 }),
      fc.uniqueArray(fc.nat(100), { maxLength: 10 }),
      (waits, flips) => {
        const [probe, scheduler] = [createProbe(), new Clock()];
        // The flips fall between the whole milliseconds at which waits begin, and so do not tie with their ends.
        const times = flips.sort((a, b) => a - b).map((time, i) => time + 2 ** -(i + 1));
        const pauses = upTo(times.length >> 1).map((i) => times.slice(2 * i, 2 * i + 2));
        for (const [from, to] of pauses) {
          scheduler.schedule(() => {
            const hold = probe.pause();
            scheduler.schedule(() => hold.unsubscribe(), to - from);
          }, from);
        }
        const ends = [];
        const limits = waits.map(([start, maxWait], i) => {
          const source = new Subject();
          scheduler.schedule(() => source.next('x'), start);
          return pull(source).pipe(
            batchCount(9, { maxWait, scheduler }),
            tap(() => (ends[i] = scheduler.time)),
          );
        });
        watch(merge(...limits).pipe(probe.pauses));
        scheduler.advance(9999);
        expect([ends, scheduler.timers.size]).toEqual([
          waits.map(([start, delay]) => endOf(start, delay, pauses)),
          0,
        ]);
      },
    ),
  ));

test("one in a job that waits for its turn stands still, and the first job's runs on", () => {
  const [scheduler, sources] = [new Clock(), [new Subject(), new Subject()]];
  const job = (i) =>
    pull(sources[i]).pipe(batchCount(3, { maxWait: 10, scheduler, splitBefore: (x) => x === 'd' }));
  const log = timeline(scheduler, pull([0, 1]).pipe(orderedMap(job, { concurrency: 3 })));
  sources[0].next('a');
  [...'bcd'].forEach((x) => sources[1].next(x));
  scheduler.advance(50);
  sources[0].complete();
  scheduler.advance(99);
  expect(log).toEqual(['a@10', 'b,c@50', 'd@60']);
});

test.each([
  ['frozen', (clock) => (clock.now = () => 4)],
  ['set forward', (clock) => (clock.skew = 1e9)],
])('a clock that is %s moves no end', (_, meddle) => {
  const [probe, scheduler, sources] = [createProbe(), new Clock(), [new Subject(), new Subject()]];
  const limits = sources.map((source) => pull(source).pipe(batchCount(9, { maxWait: 10, scheduler })));
  const log = timeline(scheduler, merge(...limits).pipe(probe.pauses));
  sources[0].next('a');
  scheduler.advance(4);
  sources[1].next('b');
  probe.pause().unsubscribe();
  meddle(scheduler);
  scheduler.advance(99);
  expect(log).toEqual(['a@10', 'b@14']);
});

test('on a frozen clock, a limit still ends when the pauses are over', () => {
  const [probe, scheduler, source] = [
    createProbe(),
    Object.assign(new Clock(), { now: () => 0 }),
    new Subject(),
  ];
  const log = timeline(scheduler, pull(source).pipe(batchCount(9, { maxWait: 10, scheduler }), probe.pauses));
  source.next('a');
  scheduler.advance(4);
  probe.pause().unsubscribe();
  scheduler.advance(99);
  expect(log).toEqual(['a@14']);
});
