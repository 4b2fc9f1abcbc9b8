// splitBefore, splitAfter, rate.weight and the timeout of pull.
import * as fc from 'fast-check';
import * as more from 'more-rxjs';
import { from, identity, Subject, TimeoutError } from 'rxjs';
import { Clock, runOut, taking } from '../support/clock';
import { upTo, watch } from '../support/streams';
import { check } from './world';

test('splitBefore and splitAfter cut where a loop would, however busy the workers are', () =>
  check(
    fc.property(fc.array(fc.nat(4)), fc.integer({ min: 1, max: 5 }), fc.nat(3), (values, size, duration) => {
      const expected = [];
      for (const value of values) {
        const last = expected.at(-1);
        if (!last || last.length === size || last.at(-1) === 0 || last.includes(value))
          expected.push([value]);
        else last.push(value);
      }
      const splitBefore = (value, batch) => (expect(batch).not.toEqual([]), batch.includes(value));
      const splitAfter = jest.fn((value, batch) => (expect(batch.at(-1)).toBe(value), value === 0));
      const clock = new Clock();
      const writing = more.batchMap(size, (batch) => taking(clock, duration, batch), {
        splitBefore,
        splitAfter,
      });
      const seen = [
        from(values).pipe(more.batchCount(size, { splitBefore, splitAfter })),
        more.pull(values).pipe(writing),
      ].map((one) => watch(one));
      clock.advance(1000);
      expect(seen.map((one) => one.values)).toEqual([expected, expected]);
      expect(splitAfter).toHaveBeenCalledTimes(2 * values.length);
    }),
  ));

test.each([
  ['orderedMap', more.orderedMap],
  ['orderedMap with keys', (project, options) => more.orderedMap(project, { ...options, key: identity })],
  ['concurrentMap', more.concurrentMap],
  [
    'concurrentMap with keys',
    (project, options) => more.concurrentMap(project, { ...options, key: identity }),
  ],
  ['latestMap', (project, options) => more.latestMap(project, { ...options, key: identity })],
  [
    'batchMap',
    (project, { rate, ...options }) =>
      more.batchMap(1, ([job]) => project(job), {
        ...options,
        rate: { ...rate, weight: ([job]) => rate.weight(job) },
      }),
  ],
])(
  '%s starts each call as soon as its weight fits in the rate, in order, and weighs it once',
  (_, operator) =>
    check(
      fc.property(fc.array(fc.record({ weight: fc.nat(12).map((n) => n / 2), after: fc.nat(6) })), (jobs) => {
        const [clock, source, starts, weighed] = [new Clock(), new Subject(), [], []];
        const rate = { count: 6, per: 10, weight: (job) => (weighed.push(job), job.weight) };
        watch(
          source.pipe(
            operator(() => [starts.push(clock.time)], { rate, concurrency: Infinity, scheduler: clock }),
          ),
        );
        const expected = [];
        for (const job of jobs) {
          clock.advance(job.after);
          source.next(job);
          const loadAt = (time) =>
            expected.reduce((sum, start, i) => sum + (start + 10 > time ? jobs[i].weight : 0), 0);
          let time = Math.max(clock.time, ...expected);
          while (loadAt(time) + job.weight > 6) time++;
          expected.push(time);
        }
        clock.advance(1000);
        expect([starts, weighed]).toEqual([expected, jobs]);
      }),
    ),
);

test('pull fails only if a read takes its timeout, however slow the consumer is, also as the input of a merge', () =>
  check(
    fc.asyncProperty(
      fc.array(fc.constantFrom(0, 3, 9, 9, 9, 500), { maxLength: 6 }),
      fc.nat(50),
      fc.boolean(),
      async (reads, duration, isMerged) => {
        const scheduler = new Clock();
        async function* input() {
          for (const [i, read] of reads.entries())
            yield await new Promise((resolve) => scheduler.schedule(() => resolve(i), read));
        }
        const source = isMerged
          ? more.mergeSorted([more.pull(input(), { timeout: 10, scheduler }), []], identity)
          : more.pull(input(), { timeout: 10, scheduler });
        const seen = watch(source.pipe(more.orderedMap((i) => taking(scheduler, duration, i))));
        await runOut(scheduler);
        const stall = reads.indexOf(500);
        expect(seen.values).toEqual(upTo(stall < 0 ? reads.length : stall));
        expect(seen.end).toEqual(stall < 0 ? 'complete' : expect.any(TimeoutError));
      },
    ),
  ));
