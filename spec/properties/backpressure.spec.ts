import * as fc from 'fast-check';
import * as more from 'more-rxjs';
import { mergeAll, Observable, Subscription, tap } from 'rxjs';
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

/** Someone closes the valve for a while: at these times, and from inside the subscriber at these values. */
const meddling = fc.record({
  atTimes: fc.array(fc.tuple(fc.nat(15), fc.nat(4)), { maxLength: 3 }),
  atValues: fc.array(fc.constantFrom(undefined, undefined, 'blinks', 0, 2), { maxLength: 6 }),
});

/** Returns what the subscriber is to do at each value, and what ends the meddling. */
function meddle({ clock }, valve, { atTimes, atValues }) {
  const all = new Subscription();
  const closeFor = (duration) => {
    const hold = valve.close();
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
  pull: [([input], valve) => more.pull(input, { valve }), ([values]) => values, 1],
  mergeSorted: [
    (inputs, valve) => more.mergeSorted(inputs, keyOf, { valve }),
    (arrays) => arrays.flat().sort(byKey),
  ],
  interleave: [
    (inputs, valve) => more.interleave(inputs, { valve }),
    (arrays) => longest(arrays).flatMap((i) => arrays.flatMap((array) => array.slice(i, i + 1))),
  ],
  zipLongest: [
    (inputs, valve) => more.zipLongest(inputs, { valve }),
    (arrays) => longest(arrays).map((i) => arrays.map((array) => array[i])),
  ],
  cartesianProduct: [
    (inputs, valve) => more.cartesianProduct(inputs, { valve }),
    (arrays) =>
      arrays.reduce((rows, array) => rows.flatMap((row) => array.map((value) => [...row, value])), [[]]),
    2,
  ],
  joinSorted: [
    (inputs, valve) => more.joinSorted(inputs, keyOf, { valve }),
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
function createSink({ clock }, valve, { kind, size, concurrency, maxWait, durations }, problems) {
  let running = 0;
  const project = (job, index) =>
    new Observable((subscriber) => {
      const duration = durations[index % durations.length];
      const finish = () => (running--, subscriber.next(job), subscriber.complete());
      if (++running > concurrency) problems.push('too many workers');
      return duration === undefined ? finish() : clock.schedule(finish, duration);
    });
  if (kind === 'orderedMap') return [more.orderedMap(project, { concurrency, valve }), concurrency];
  if (kind === 'batchMap') {
    const batching = more.batchMap(size, project, { concurrency, valve, maxWait, scheduler: clock });
    return [(source) => source.pipe(batching, mergeAll()), size * (concurrency + 1)];
  }
  // It is read through promises, by a pull that obeys no valve.
  const iterate = (source) => more.toAsyncIterable(source, { valve })[Symbol.asyncIterator]();
  return [(source) => more.pull({ [Symbol.asyncIterator]: () => iterate(source) }), 2];
}

test.each(Object.entries(sources))(
  'a valve changes when the values of %s go, and nothing else',
  (_, [create, model, most = 3]) =>
    check(
      fc.asyncProperty(
        scripts,
        fc.array(consumer, { maxLength: 2 }),
        meddling,
        behaviour,
        async (all, consumers, meddler, subscriber) => {
          const [world, valve, problems] = [new World(), more.createValve(), []];
          const played = all.slice(0, most);
          let inFlight = 0;
          let bound = 0;
          const source = create(
            played.map((one) => world.input(one)),
            valve,
          ).pipe(
            tap(() => {
              if (!valve.isOpen) problems.push('a value while closed');
              if (++inFlight > Math.max(bound, 1)) problems.push(`${inFlight} in flight`);
            }),
          );
          const output = consumers.reduce((stream, settings) => {
            const [operator, holds] = createSink(world, valve, settings, problems);
            bound += holds;
            return stream.pipe(operator);
          }, source);
          const seen = await world.run(
            output.pipe(
              tap(() => inFlight--),
              meddle(world, valve, meddler),
            ),
            subscriber,
          );
          expectModel(seen, model(played.map(({ values }) => values)));
          expect([problems, valve.isOpen]).toEqual([[], true]);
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
        const [world, valve, problems] = [new World(), more.createValve(), []];
        const [operator] = createSink(world, valve, settings, problems);
        expectModel(
          await world.run(world.input(source).pipe(operator), subscriber),
          source.values,
          source.fails ? boom : 'complete',
        );
        expect([problems, valve.isOpen]).toEqual([[], true]);
      },
    ),
  ));

test.each([
  ['mergeSorted', (inputs, options) => more.mergeSorted(inputs, keyOf, options)],
  ['interleave', more.interleave],
])('%s with maxIdle loses nothing, and is exact if no input is silent for that long', (name, create) =>
  check(
    fc.asyncProperty(scripts, fc.nat(7), meddling, behaviour, async (all, maxIdle, meddler, subscriber) => {
      const [world, valve] = [new World(), more.createValve()];
      const output = create(
        all.map((one) => world.input(one)),
        { maxIdle, valve, scheduler: world.clock },
      );
      const seen = await world.run(output.pipe(meddle(world, valve, meddler)), subscriber);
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
