import * as fc from 'fast-check';
import * as more from 'more-rxjs';
import { map } from 'rxjs';
import { boom, upTo } from '../support/streams';
import { ALL_KINDS, behaviour, check, expectModel, OBSERVABLES, option, script, World } from './world';

const keyOf = ({ key }) => key;
const byKey = (a, b) => a.key - b.key;

/** Scripts whose values are distinct objects, with rising keys that often tie. */
const scriptsOf = (mayFail) =>
  fc
    .array(script(fc.array(fc.nat(6), { maxLength: 4 }), ALL_KINDS, mayFail), { minLength: 1, maxLength: 4 })
    .map((scripts) =>
      scripts.map((one, input) => ({
        ...one,
        values: [...one.values].sort().map((key, position) => ({ key, input, position })),
      })),
    );
const outerScript = script(fc.constant([]), OBSERVABLES, false);

/** The three ways to hand an operator its inputs. */
const listed = (create) => (world, scripts, options) =>
  create(
    scripts.map((one) => world.input(one)),
    options,
  );
const piped =
  (create) =>
  (world, [first, ...rest], options, outer) =>
    world.input({ ...first, kind: outer.kind }).pipe(
      create(
        rest.map((one) => world.input(one)),
        options,
      ),
    );
const streamed = (create) => (world, scripts, options, outer) =>
  world.input({ ...outer, values: scripts }).pipe(
    map((one) => world.input(one)),
    create(options),
  );

const interleaves = {
  interleave: listed(more.interleave),
  interleaveWith: piped(more.interleaveWith),
  interleaveAll: streamed(more.interleaveAll),
};
const merges = {
  mergeSorted: listed((inputs, options) => more.mergeSorted(inputs, keyOf, options)),
  mergeSortedBy: piped((others, options) => more.mergeSortedBy(keyOf, others, options)),
  mergeSortedAll: streamed((options) => more.mergeSortedAll(keyOf, options)),
};

/** `model(arrays, options)` gives the values. If an input fails, the output is a start of them, and then the error. */
function agrees(forms, optionsArbitrary, model, mayFinishEarly = () => false) {
  test.each(Object.entries(forms))('%s agrees with its model', (_, apply) =>
    check(
      fc.asyncProperty(
        scriptsOf(true),
        optionsArbitrary,
        outerScript,
        behaviour,
        async (scripts, options, outer, subscriber) => {
          const world = new World();
          const arrays = scripts.map(({ values }) => values);
          const seen = await world.run(apply(world, scripts, options, outer), subscriber);
          const fails =
            scripts.some((one) => one.fails) && !(seen.end === 'complete' && mayFinishEarly(arrays, options));
          const expected = model(arrays, options);
          expectModel(
            seen,
            fails ? expected.slice(0, seen.values.length) : expected,
            fails ? boom : 'complete',
          );
        },
      ),
    ),
  );
}

const size = fc.integer({ min: 1, max: 3 });

agrees(
  interleaves,
  fc.record({
    segmentSize: option(fc.oneof(size, fc.array(size, { maxLength: 3 }))),
    stopOnShortest: option(fc.boolean()),
  }),
  (arrays, { segmentSize = 1, stopOnShortest }) => {
    const sizeOf = (input) => (Array.isArray(segmentSize) ? (segmentSize[input] ?? 1) : segmentSize);
    const turns = upTo(5).flatMap((round) =>
      arrays.map((array, i) => array.slice(round * sizeOf(i), (round + 1) * sizeOf(i))),
    );
    return (
      stopOnShortest
        ? turns.slice(0, turns.findIndex((turn, i) => turn.length < sizeOf(i % arrays.length)) + 1)
        : turns
    ).flat();
  },
  (_, { stopOnShortest }) => stopOnShortest,
);

agrees(
  merges,
  fc.constantFrom({}, { compare: (a, b) => a - b }, { compare: (a, b) => b - a, descending: true }),
  (arrays) => arrays.flat().sort(byKey),
);

agrees(
  {
    zipLongest: listed(more.zipLongest),
    zipLongestWith: piped(more.zipLongestWith),
    zipLongestAll: streamed(more.zipLongestAll),
  },
  fc.record({ fill: option(fc.constant(null)) }),
  (arrays, { fill }) =>
    upTo(Math.max(...arrays.map(({ length }) => length))).map((i) => arrays.map((array) => array[i] ?? fill)),
);

agrees(
  {
    cartesianProduct: listed(more.cartesianProduct),
    cartesianProductAll: streamed(more.cartesianProductAll),
  },
  fc.constant({}),
  (arrays) =>
    arrays.reduce((rows, array) => rows.flatMap((row) => array.map((value) => [...row, value])), [[]]),
  (arrays) => arrays.some(({ length }) => length === 0),
);

agrees(
  { notSharedByAll: streamed((options) => more.notSharedByAll(keyOf, options)) },
  fc.constant({}),
  (arrays) => {
    const all = arrays.flat();
    const firstIn = (array, { key }) => array.find((other) => other.key === key);
    return all.filter(
      (value) => firstIn(all, value) === value && arrays.some((array) => !firstIn(array, value)),
    );
  },
);

agrees(
  {
    joinSorted: listed((inputs, options) => more.joinSorted(inputs, keyOf, options)),
    joinSortedBy: piped((others, options) => more.joinSortedBy(keyOf, others, options)),
  },
  fc.constantFrom({}, { compare: (a, b) => a - b }),
  (arrays) =>
    [...new Set(arrays.flat().map(keyOf))]
      .sort()
      .map((key) => arrays.map((array) => array.filter((value) => value.key === key))),
);

test.each([
  ['intersect', true],
  ['except', false],
])('%s agrees with its model', (name, wantsMembers) => {
  const digits = fc.array(fc.nat(4), { maxLength: 6 });
  return check(
    fc.asyncProperty(
      script(digits, OBSERVABLES, false),
      script(digits, ALL_KINDS, false),
      behaviour,
      async (source, other, subscriber) => {
        const world = new World();
        const seen = await world.run(world.input(source).pipe(more[name](world.input(other))), subscriber);
        expectModel(
          seen,
          [...new Set(source.values)].filter((value) => other.values.includes(value) === wantsMembers),
        );
      },
    ),
  );
});

test.each(Object.entries({ ...interleaves, ...merges }))(
  '%s with maxWait loses nothing and holds nothing longer',
  (_, apply) =>
    check(
      fc.asyncProperty(
        scriptsOf(false),
        fc.integer({ min: 1, max: 6 }),
        outerScript,
        behaviour,
        async (scripts, maxWait, outer, subscriber) => {
          const world = new World();
          const seen = await world.run(
            apply(world, scripts, { maxWait, scheduler: world.clock }, outer),
            subscriber,
          );
          scripts.forEach(({ values }, input) =>
            expectModel({ ...seen, values: seen.values.filter((value) => value.input === input) }, values),
          );
          seen.values.forEach((value, i) =>
            expect(seen.times[i] - world.arrivals.get(value)).toBeLessThanOrEqual(maxWait),
          );
        },
      ),
    ),
);

test('a merge is fully sorted if no feed lags by as much as maxWait', () =>
  check(
    fc.asyncProperty(
      scriptsOf(false),
      fc.array(fc.nat(4), { minLength: 4, maxLength: 4 }),
      async (scripts, lags) => {
        const world = new World();
        const inputs = scripts.map(({ values }, input) => {
          const times = values.map(({ key }) => key * 3 + lags[input]);
          return world.input({
            kind: 'live',
            values,
            pauses: [...times, 40].map((time, i) => time - (times[i - 1] ?? 0)),
          });
        });
        const seen = await world.run(more.mergeSorted(inputs, keyOf, { maxWait: 5, scheduler: world.clock }));
        expectModel(seen, scripts.flatMap(({ values }) => values).sort(byKey));
      },
    ),
  ));
