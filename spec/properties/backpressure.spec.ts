import * as fc from 'fast-check';
import * as more from 'more-rxjs';
import { mergeAll, Observable, Subscription, tap } from 'rxjs';
import { createProbe } from '../support/probe';
import { boom, upTo } from '../support/streams';
import { ALL_KINDS, behaviour, check, expectModel, OBSERVABLES, option, script, World } from './world';

const byKey = (a, b) => a.key - b.key;
const keyOf = ({ key }) => key;

const scripts = fc
  .array(script(fc.array(fc.nat(6), { maxLength: 4 }), ALL_KINDS, false), { minLength: 1, maxLength: 3 })
  .map((all) =>
    all.map((one, input) => ({
      ...one,
      values: [...one.values].sort().map((key, position) => ({ key, input, position })),
    })),
  );

/** Someone pauses the pipeline for a while: at these times, and from inside the subscriber at these values. */
const meddling = fc.record({
  atTimes: fc.array(fc.tuple(fc.nat(15), fc.nat(4)), { maxLength: 3 }),
  atValues: fc.array(fc.constantFrom(undefined, undefined, 'blinks', 0, 2), { maxLength: 6 }),
});

/** Returns what the subscriber is to do at each value, and what ends the meddling. */
function meddle({ clock }, probe, { atTimes, atValues }) {
  const all = new Subscription();
  const closeFor = (duration) => {
    const hold = probe.pause();
    if (duration === 'blinks') return hold.unsubscribe();
    all.add(hold);
    all.add(clock.schedule(() => hold.unsubscribe(), duration));
  };
  for (const [time, duration] of atTimes) all.add(clock.schedule(() => closeFor(duration), time));
  let index = 0;
  const next = () => {
    const duration = atValues[index++];
    if (duration !== undefined) closeFor(duration);
  };
  return tap({ next, finalize: () => all.unsubscribe() });
}

const longest = (arrays) => upTo(Math.max(...arrays.map(({ length }) => length)));

/** Each source, with its model. */
const sources = {
  pull: [([input]) => more.pull(input), ([values]) => values, 1],
  mergeSorted: [(inputs) => more.mergeSorted(inputs, keyOf), (arrays) => arrays.flat().sort(byKey)],
  interleave: [
    (inputs) => more.interleave(inputs),
    (arrays) => longest(arrays).flatMap((i) => arrays.flatMap((array) => array.slice(i, i + 1))),
  ],
  zipLongest: [
    (inputs) => more.zipLongest(inputs),
    (arrays) => longest(arrays).map((i) => arrays.map((array) => array[i])),
  ],
  cartesianProduct: [
    (inputs) => more.cartesianProduct(inputs),
    (arrays) =>
      arrays.reduce((rows, array) => rows.flatMap((row) => array.map((value) => [...row, value])), [[]]),
    2,
  ],
  joinSorted: [
    (inputs) => more.joinSorted(inputs, keyOf),
    (arrays) =>
      [...new Set(arrays.flat().map(keyOf))]
        .sort()
        .map((key) => arrays.map((array) => array.filter((value) => value.key === key))),
  ],
};

const consumer = fc.record({
  kind: fc.constantFrom('batchMap', 'orderedMap', 'toAsyncIterable'),
  size: fc.integer({ min: 1, max: 3 }),
  concurrency: fc.integer({ min: 1, max: 3 }),
  maxWait: option(fc.nat(2)),
  /** How long each call takes; `undefined` is at once. */
  durations: fc.array(option(fc.nat(2)), { minLength: 1, maxLength: 3 }),
});

/** A consumer that passes its values on, and the most values that it may have taken and not yet passed on. */
function createSink({ clock }, { kind, size, concurrency, maxWait, durations }, problems) {
  let running = 0;
  const project = (job, index) =>
    new Observable((subscriber) => {
      const duration = durations[index % durations.length];
      const finish = () => (running--, subscriber.next(job), subscriber.complete());
      if (++running > concurrency) problems.push('too many workers');
      return duration === undefined ? finish() : clock.schedule(finish, duration);
    });
  if (kind === 'orderedMap') return [more.orderedMap(project, { concurrency }), concurrency];
  if (kind === 'batchMap') {
    const batching = more.batchMap(size, project, { concurrency, maxWait, scheduler: clock });
    return [(source) => source.pipe(batching, mergeAll()), size * (concurrency + 1)];
  }
  // It is read through promises, one value ahead.
  const iterate = (source) => more.toAsyncIterable(source)[Symbol.asyncIterator]();
  return [(source) => more.pull({ [Symbol.asyncIterator]: () => iterate(source) }), 2];
}

test.each(Object.entries(sources))(
  'backpressure changes when the values of %s go, and nothing else',
  (name, [create, model, most = 3]) =>
    check(
      fc.asyncProperty(
        scripts,
        fc.array(consumer, { maxLength: 2 }),
        meddling,
        behaviour,
        async (all, consumers, meddler, subscriber) => {
          const [world, probe, problems] = [new World(), createProbe(), []];
          const played = all.slice(0, most);
          let inFlight = 0;
          let [bound, count] = [0, 0];
          const rows = model(played.map(({ values }) => values)).length;
          const source = create(played.map((one) => more.pull(world.input(one)))).pipe(
            tap(() => {
              // A join has its last row only when its inputs have ended, and it then keeps nothing back.
              if (name === 'joinSorted' && ++count === rows) return void inFlight++;
              if (probe.isPaused) problems.push('a value during a pause');
              if (++inFlight > Math.max(bound, 1)) problems.push(`${inFlight} in flight`);
            }),
            probe.pauses,
          );
          const output = consumers.reduce((stream, settings) => {
            const [operator, holds] = createSink(world, settings, problems);
            bound += holds;
            return stream.pipe(operator);
          }, source);
          const seen = await world.run(
            output.pipe(
              tap(() => inFlight--),
              meddle(world, probe, meddler),
            ),
            subscriber,
          );
          expectModel(seen, model(played.map(({ values }) => values)));
          expect(problems).toEqual([]);
        },
      ),
    ),
);

test('a consumer passes on all that came before an error', () =>
  check(
    fc.asyncProperty(
      script(fc.array(fc.nat(), { maxLength: 8 }), OBSERVABLES),
      consumer,
      behaviour,
      async (source, settings, subscriber) => {
        const [world, problems] = [new World(), []];
        const [operator] = createSink(world, settings, problems);
        expectModel(
          await world.run(world.input(source).pipe(operator), subscriber),
          source.values,
          source.fails ? boom : 'complete',
        );
        expect(problems).toEqual([]);
      },
    ),
  ));

test.each([
  ['mergeSorted', (inputs, options) => more.mergeSorted(inputs, keyOf, options)],
  ['interleave', more.interleave],
])('%s with maxIdle loses nothing, and is exact if no input is silent for that long', (name, create) =>
  check(
    fc.asyncProperty(scripts, fc.nat(7), meddling, behaviour, async (all, maxIdle, meddler, subscriber) => {
      const [world, probe] = [new World(), createProbe()];
      const output = create(
        all.map((one) => world.input(one)),
        { maxIdle, scheduler: world.clock },
      );
      const seen = await world.run(output.pipe(probe.pauses, meddle(world, probe, meddler)), subscriber);
      all.forEach(({ values }, input) =>
        expectModel({ ...seen, values: seen.values.filter((value) => value.input === input) }, values),
      );
      // A pause is 4 at most. Pushing back plays a feed early, and so makes a later pause longer.
      if (maxIdle > 5 && !subscriber.pushesBack)
        expectModel(seen, sources[name][1](all.map(({ values }) => values)));
    }),
  ),
);

test('deferIterable with retry gives every value once, wherever its connections break', () =>
  check(
    fc.asyncProperty(
      fc.array(fc.nat(3), { maxLength: 4 }),
      script(fc.constant([]), ALL_KINDS.slice(2), false),
      behaviour,
      async (breaks, { kind, pauses }, subscriber) => {
        const world = new World();
        const signals = [];
        const open = ({ last = -1, signal }) => {
          const count = breaks[signals.push(signal) - 1];
          return world.input({
            kind,
            pauses,
            values: upTo(8)
              .slice(last + 1)
              .slice(0, count),
            fails: count !== undefined,
          });
        };
        const input = more.deferIterable(open, { retry: { delay: 1 }, scheduler: world.clock });
        expectModel(await world.run(more.pull(input), subscriber), upTo(8));
        expect(signals.filter(({ aborted }) => !aborted)).toEqual([]);
      },
    ),
  ));
