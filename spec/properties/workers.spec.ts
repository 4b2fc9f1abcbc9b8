import * as fc from 'fast-check';
import { batchMap, concurrentMap, latestMap, orderedMap, pull } from 'more-rxjs';
import { concatAll, concatMap, mergeMap, Observable, tap } from 'rxjs';
import { Clock, taking, timeline } from '../support/clock';
import { upTo, watch } from '../support/streams';
import { check, option } from './world';

/** Gaps before each value and before the ending. A gap of `undefined` is synchronous. */
const timed = (maxLength) =>
  fc.record({
    gaps: fc.array(option(fc.nat(5)), { minLength: 1, maxLength }),
    fails: fc.nat(11).map((n) => n === 11),
  });

function play(clock, { gaps, fails }, name, log) {
  return new Observable((subscriber) => {
    log.push(`${name} subscribed@${clock.time}`);
    const step = (i) => {
      const emit = () => {
        if (i < gaps.length - 1) {
          subscriber.next(`${name}.${i}`);
          step(i + 1);
        } else if (fails) subscriber.error(`${name} failed`);
        else subscriber.complete();
      };
      if (subscriber.closed) return;
      if (gaps[i] === undefined) emit();
      else subscriber.add(clock.schedule(emit, gaps[i]));
    };
    step(0);
    return () => log.push(`${name} released@${clock.time}`);
  });
}

/** The output, and when every stream was subscribed and released. */
function observe(create, source, results, leavesAt) {
  const [clock, log] = [new Clock(), []];
  const project = (value, index) => play(clock, results[index % results.length], `${value}#${index}`, log);
  const stream = play(clock, source, 's', log).pipe(create(project));
  const output = timeline(
    clock,
    new Observable((subscriber) => {
      if (leavesAt !== undefined) clock.schedule(() => subscriber.unsubscribe(), leavesAt);
      return stream.subscribe(subscriber);
    }),
  );
  clock.advance(1000);
  return { output, log: log.sort() };
}

test.each([
  [
    'concurrentMap',
    'mergeMap',
    (project, concurrency) => concurrentMap(project, { concurrency, flushOnError: false }),
    mergeMap,
  ],
  [
    'orderedMap',
    'concatMap',
    (project) => orderedMap(project, { flushOnError: false }),
    (project) => concatMap(project),
  ],
])('%s gives what %s gives', (_, __, ours, theirs) =>
  check(
    fc.property(
      timed(9),
      fc.array(timed(4), { minLength: 1, maxLength: 4 }),
      fc.constantFrom(1, 2, 3, Infinity),
      option(fc.nat(30)),
      (source, results, concurrency, leavesAt) => {
        const [actual, expected] = [ours, theirs].map((operator) =>
          observe((project) => operator(project, concurrency), source, results, leavesAt),
        );
        expect(actual).toEqual(expected);
      },
    ),
  ),
);

/** At each moment when something happens, scans for the oldest value that may start. */
function startsByModel(arrivals, { concurrency, rate, keepsLatest }) {
  const [starts, waiting] = [[], []];
  const startAllAt = (time) => {
    for (;;) {
      const running = starts.filter(({ at, duration }) => at + duration > time);
      const recent = rate ? starts.filter(({ at }) => at + rate.per > time).length : -Infinity;
      const next = waiting.findIndex(({ key }) => !running.some((job) => job.key === key));
      if (next < 0 || running.length >= concurrency || recent >= rate?.count) return;
      starts.push({ ...waiting.splice(next, 1)[0], at: time });
    }
  };
  const moments = () => [
    ...arrivals.map(({ time }) => time),
    ...starts.flatMap(({ at, duration }) => [at + duration, at + (rate?.per ?? 0)]),
  ];
  const after = (time) => Math.min(...moments().filter((moment) => moment > time));
  for (let time = after(-1); time < Infinity; time = after(time)) {
    const arrival = arrivals.find((one) => one.time === time);
    const replaced = keepsLatest ? waiting.findIndex(({ key }) => key === arrival?.key) : -1;
    if (arrival) waiting[replaced < 0 ? waiting.length : replaced] = arrival;
    startAllAt(time);
  }
  return starts.map(({ time, at }) => `${time}@${at}`);
}

test.each([
  ['concurrentMap', concurrentMap, false],
  ['latestMap', latestMap, true],
])('%s with keys and a rate starts what a plain scan would', (_, operator, keepsLatest) =>
  check(
    fc.property(
      fc.array(fc.record({ key: fc.nat(3), steps: fc.integer({ min: 1, max: 6 }) }), { maxLength: 12 }),
      fc.constantFrom(1, 2, 3, Infinity),
      option(fc.record({ count: fc.integer({ min: 1, max: 3 }), per: fc.constantFrom(1, 3) })),
      (values, concurrency, rate) => {
        // Each time and duration has a binary fraction of its own, so no two events tie.
        const arrivals = values.map(({ key, steps }, i) => ({
          key,
          time: i + 2 ** -(i + 14),
          duration: steps + 2 ** -(i + 1),
        }));
        const [scheduler, starts] = [new Clock(), []];
        const source = new Observable((subscriber) =>
          arrivals.forEach((one) => scheduler.schedule(() => subscriber.next(one), one.time)),
        );
        const project = ({ time, duration }) => (
          starts.push(`${time}@${scheduler.time}`),
          taking(scheduler, duration)
        );
        source.pipe(operator(project, { key: ({ key }) => key, concurrency, rate, scheduler })).subscribe();
        scheduler.advance(5000);
        expect(starts).toEqual(startsByModel(arrivals, { concurrency, rate, keepsLatest }));
      },
    ),
  ),
);

/** Works out each value from those before it: when it gets a worker, when its key is free, and when it has its turn. */
function orderedByModel(values, concurrency) {
  const done = [];
  for (const [i, { key, time, duration }] of values.entries()) {
    const hired = Math.max(time, done[i - concurrency]?.emitted ?? 0);
    const start = Math.max(hired, done.findLast((other) => other.key === key)?.end ?? 0);
    done.push({
      key,
      start,
      end: start + duration,
      emitted: Math.max(start + duration, done[i - 1]?.emitted ?? 0),
    });
  }
  return { starts: done.map(({ start }) => start), output: done.map(({ emitted }, i) => `${i}@${emitted}`) };
}

test('orderedMap with a key starts and emits each value when its model does', () =>
  check(
    fc.property(
      fc.array(fc.record({ key: fc.nat(2), gap: fc.nat(3), duration: fc.nat(9) }), { maxLength: 14 }),
      fc.constantFrom(1, 2, 3, 5, Infinity),
      (given, concurrency) => {
        let time = 0;
        const values = given.map((value) => ({ ...value, time: (time += value.gap) }));
        const [clock, starts] = [new Clock(), []];
        const source = new Observable((subscriber) =>
          values.forEach((one) => clock.schedule(() => subscriber.next(one), one.time)),
        );
        const project = ({ duration }, index) => (
          (starts[index] = clock.time),
          taking(clock, duration, index)
        );
        const output = timeline(
          clock,
          source.pipe(orderedMap(project, { concurrency, key: ({ key }) => key })),
        );
        clock.advance(5000);
        expect({ starts, output }).toEqual(orderedByModel(values, concurrency));
      },
    ),
  ));

const stage = fc.record({
  kind: fc.constantFrom('orderedMap', 'concurrentMap', 'batchMap'),
  concurrency: fc.integer({ min: 1, max: 4 }),
  prefetch: fc.nat(8),
  durations: fc.array(fc.nat(20), { minLength: 1, maxLength: 3 }),
});

function runChain(stages, hasPrefetch) {
  const clock = new Clock();
  let [inFlight, most] = [0, 0];
  const operators = stages.flatMap(({ kind, concurrency, prefetch, durations }) => {
    const options = { concurrency, prefetch: hasPrefetch ? prefetch : 0 };
    const job = (value, index) => taking(clock, durations[index % durations.length], value);
    if (kind === 'batchMap') return [batchMap(3, job, options), concatAll()];
    return kind === 'orderedMap' ? orderedMap(job, options) : concurrentMap(job, options);
  });
  const source = pull(upTo(150)).pipe(tap(() => (most = Math.max(most, ++inFlight))));
  const seen = watch(source.pipe(...operators), () => inFlight--);
  clock.advance(1e6);
  if (stages.some(({ kind }) => kind === 'concurrentMap')) seen.values.sort((a, b) => a - b);
  return { result: [seen.end, seen.values], most };
}

test("a chain gives the same with prefetch as without, and has no more in flight than the manual's sum", () =>
  check(
    fc.property(fc.array(stage, { minLength: 1, maxLength: 4 }), (stages) => {
      const { result, most } = runChain(stages, true);
      expect([result, runChain(stages, false).result]).toEqual(upTo(2).map(() => ['complete', upTo(150)]));
      const bounds = stages.map(({ kind, concurrency, prefetch }) =>
        kind === 'batchMap' ? 3 * (concurrency + prefetch + 1) : concurrency + prefetch,
      );
      expect(most).toBeLessThanOrEqual(bounds.reduce((sum, bound) => sum + bound));
    }),
  ));
