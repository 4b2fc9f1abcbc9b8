import * as fc from 'fast-check';
import * as more from 'more-rxjs';
import { concat, concatMap, from, identity, map, merge, mergeMap, noop, toArray } from 'rxjs';
import { boom, watch } from '../support/streams';
import { ALL_KINDS, behaviour, check, expectModel, OBSERVABLES, option, script, World } from './world';

const digits = fc.array(fc.nat(3), { maxLength: 10 });
const zero = (x) => x === 0;

/** `model(values, options)` gives what is emitted before the source ends, and what its completion or error adds. */
function agrees(name, optionsArbitrary, create, model, values = digits) {
  test(`${name} agrees with its model`, () =>
    check(
      fc.asyncProperty(
        script(values, OBSERVABLES),
        optionsArbitrary,
        behaviour,
        async (source, options, subscriber) => {
          const world = new World();
          const seen = await world.run(world.input(source).pipe(create(options)), subscriber);
          const { before, onComplete = [], onError = [], finished = false } = model(source.values, options);
          const fails = source.fails && !finished;
          expectModel(seen, [...before, ...(fails ? onError : onComplete)], fails ? boom : 'complete');
        },
      ),
    ));
}

const nonEmpty = (groups) => groups.filter((group) => group.length > 0);

/** The last of `groups` is open when the source ends. */
function withOpenGroup(groups, { flushOnError, flushOnComplete = true }, keep = nonEmpty) {
  const open = groups.slice(-1);
  return {
    before: keep(groups.slice(0, -1)),
    onComplete: flushOnComplete ? keep(open) : [],
    onError: flushOnError ? nonEmpty(open) : [],
  };
}

function separated(values, options) {
  const { separator = 'drop', keepEmpty = true, maxSplits = Infinity } = options;
  const cuts = [...values.keys()]
    .filter((i) => zero(values[i]) && (i > 0 || separator !== 'start'))
    .slice(0, maxSplits);
  const starts = [0, ...cuts.map((i) => (separator === 'start' ? i : i + 1))];
  const ends = [...cuts.map((i) => (separator === 'end' ? i + 1 : i)), values.length];
  const groups = starts.map((start, i) => values.slice(start, ends[i]));
  return withOpenGroup(groups, options, keepEmpty && separator === 'drop' ? (all) => all : nonEmpty);
}

const flushOnError = option(fc.boolean());
const flushOnComplete = option(fc.boolean());
const maxSplits = option(fc.nat(3));
const separatorOptions = {
  separator: option(fc.constantFrom('drop', 'end', 'start')),
  keepEmpty: option(fc.boolean()),
  maxSplits,
};

agrees(
  'splitWhen',
  fc.record({ ...separatorOptions, flushOnError, flushOnComplete }),
  (options) => more.splitWhen(zero, options),
  separated,
);

agrees(
  'splitWindows',
  fc.record(separatorOptions),
  (options) => (source) => source.pipe(more.splitWindows(zero, options), concatMap(toArray())),
  separated,
);

agrees(
  'splitBetween',
  fc.record({ maxSplits, flushOnError, flushOnComplete }),
  (options) => more.splitBetween((a, b) => a > b, options),
  (values, options) => {
    const cuts = [...values.keys()].filter((i) => values[i - 1] > values[i]).slice(0, options.maxSplits);
    return withOpenGroup(
      [0, ...cuts].map((start, i) => values.slice(start, cuts[i])),
      options,
    );
  },
);

agrees(
  'splitAt',
  fc.tuple(
    fc.array(fc.integer({ min: -2, max: 12 }), { maxLength: 4 }).map((all) => all.sort((a, b) => a - b)),
    fc.record({ flushOnError }),
  ),
  ([offsets, options]) => more.splitAt(offsets, options),
  (values, [offsets, options]) => {
    const cuts = offsets.map((offset) => Math.max(offset, 0));
    const parts = [0, ...cuts].map((start, i) => values.slice(start, cuts[i]));
    const full = cuts.filter((cut) => cut <= values.length).length;
    return {
      ...withOpenGroup(parts.slice(0, full + 1), options),
      before: parts.slice(0, full),
      onComplete: parts.slice(full),
    };
  },
);

agrees(
  'splitInto',
  fc.array(
    fc.constantFrom(0, 1, 3, Infinity, zero, (x) => x > 0),
    { maxLength: 4 },
  ),
  (steps) => more.splitInto(steps),
  (values, steps) => {
    const rest = [...values];
    const [before, onComplete] = [[], []];
    for (const step of steps) {
      const size = typeof step === 'number' ? step : rest.findIndex((x) => !step(x));
      const closes = size >= 0 && size <= rest.length && onComplete.length === 0;
      (closes ? before : onComplete).push(rest.splice(0, size < 0 ? Infinity : size));
    }
    return { before, onComplete, finished: onComplete.length === 0 };
  },
);

agrees(
  'batchCount',
  fc.record({
    size: fc.integer({ min: 1, max: 4 }),
    maxWeight: option(fc.integer({ min: 1, max: 5 })),
    splitAfter: option(fc.constantFrom(zero, (_, batch) => batch.includes(3))),
    flushOnError: fc.boolean(),
    flushOnComplete,
  }),
  ({ size, ...options }) => more.batchCount(size, { ...options, weight: options.maxWeight && Number }),
  (values, options) => {
    const { size, maxWeight = Infinity, splitAfter } = options;
    const sum = (batch) => batch.reduce((a, b) => a + b, 0);
    const batches = [[]];
    for (const value of values) {
      if (sum(batches.at(-1)) + value > maxWeight) batches.push([]);
      const open = batches.at(-1);
      if (open.push(value) === size || sum(open) >= maxWeight || splitAfter?.(value, open)) batches.push([]);
    }
    return withOpenGroup(batches, options);
  },
);

const chunks = fc.array(fc.string({ unit: fc.constantFrom('a', 'b', '\r', '\n'), maxLength: 4 }), {
  maxLength: 8,
});
const lines = (values) => values.join('').split(/\r\n|\r|\n/);

agrees(
  'splitLines',
  fc.record({ flushOnComplete }),
  more.splitLines,
  (values, { flushOnComplete = true }) => ({
    before: lines(values).slice(0, -1),
    onComplete: flushOnComplete ? nonEmpty(lines(values).slice(-1)) : [],
  }),
  chunks,
);

agrees(
  'splitLines with tooLong',
  fc.record({ maxLength: fc.nat(3), tooLong: fc.constantFrom('truncate', 'drop') }),
  more.splitLines,
  (values, { maxLength, tooLong }) => {
    const fit = (all) =>
      all
        .filter(({ length }) => tooLong === 'truncate' || length <= maxLength)
        .map((line) => line.slice(0, maxLength));
    return { before: fit(lines(values).slice(0, -1)), onComplete: fit(nonEmpty(lines(values).slice(-1))) };
  },
  chunks,
);

/** Values that tell equal keys apart. */
const keyed = digits.map((keys) => keys.map((key, position) => ({ key, position })));
const keyOf = ({ key }) => key;

agrees(
  'sortWithin',
  fc.record({ size: option(fc.nat(3)), lag: option(fc.nat(3)), descending: fc.boolean(), flushOnError }),
  (options) => more.sortWithin(keyOf, { ...options, outOfOrder: 'emit' }),
  (values, { size = Infinity, lag = Infinity, descending, flushOnError = true }) => {
    const rank = ({ key }) => (descending ? -key : key);
    const [before, held] = [[], []];
    values.forEach((value, i) => {
      const furthest = Math.max(...values.slice(0, i + 1).map(rank));
      held.push(value);
      held.sort((a, b) => rank(a) - rank(b));
      while (held.length > size || (held.length > 0 && furthest - rank(held[0]) >= lag))
        before.push(held.shift());
    });
    return { before, onComplete: held, onError: flushOnError ? held : [] };
  },
  keyed,
);

agrees(
  'resequence',
  option(fc.nat(2)),
  (start) => more.resequence(keyOf, { start, onGap: noop, onDrop: noop }),
  (values, start = values[0]?.key) => {
    const firsts = [0, 1, 2, 3].slice(start).map((key) => values.find((value) => value.key === key));
    const gap = [...firsts, undefined].indexOf(undefined);
    return { before: firsts.slice(0, gap), onComplete: firsts.slice(gap).filter(Boolean) };
  },
  keyed,
);

for (const [name, sign] of [
  ['takeSmallest', 1],
  ['takeLargest', -1],
]) {
  agrees(
    name,
    fc.nat(5),
    (count) => more[name](count, keyOf),
    (values, count) => ({
      before: [],
      onComplete: [...values].sort((a, b) => sign * (a.key - b.key)).slice(0, count),
    }),
    keyed,
  );
}

agrees('tagFirstLast', fc.constant(undefined), more.tagFirstLast, (values) => {
  const tagged = values.map((value, index) => ({ value, index, isFirst: index === 0, isLast: false }));
  const last = tagged.splice(-1);
  return { before: tagged, onError: last, onComplete: last.map((one) => ({ ...one, isLast: true })) };
});

agrees(
  'splitText',
  fc.tuple(fc.constantFrom('a', 'aa', 'ab', 'aba', '\r\n'), fc.record({ flushOnComplete })),
  ([separator, options]) => more.splitText(separator, options),
  (values, [separator, options]) => withOpenGroup(values.join('').split(separator), options, (all) => all),
  chunks,
);

agrees(
  'defaultIfEmptyFactory',
  fc.nat(),
  (n) => more.defaultIfEmptyFactory(() => n),
  (values, n) => ({ before: values, onComplete: values.length ? [] : [n] }),
);

agrees(
  'switchOnFirst',
  fc.nat(),
  (n) => more.switchOnFirst((first, all) => all.pipe(map((x) => [n, first, x]))),
  (values, n) => ({ before: values.map((x) => [n, values[0], x]) }),
);

describe.each([
  ['a selector', (source, select) => source.pipe(more.partitionOnce(zero, select))],
  [
    'a pair',
    (source, select) =>
      source.pipe(
        more.partitionOnce(zero),
        mergeMap((halves) => select(...halves)),
      ),
  ],
  ['a source', (source, select) => select(...more.partitionOnce(source, zero))],
])('with %s', (form, apply) => {
  // The halves are read in turn. An error that comes while the first is read ends it there.
  agrees(
    'partitionOnce',
    fc.constant(concat),
    (select) => (source) => apply(source, select),
    (values) => ({ before: values.filter(zero), onComplete: values.filter((x) => !zero(x)) }),
  );

  // Called with a synchronous source, the first half has had all its values before the second is subscribed.
  if (form !== 'a source') {
    agrees(
      'partitionOnce, merged,',
      fc.constant(merge),
      (select) => (source) => apply(source, select),
      (values) => ({ before: values }),
    );
  }
});

test('fallbackIfEmptyFactory agrees with its model', () =>
  check(
    fc.asyncProperty(
      script(fc.array(fc.nat(), { maxLength: 1 }), OBSERVABLES),
      script(digits, ALL_KINDS, false),
      behaviour,
      async (source, fallback, subscriber) => {
        const world = new World();
        const seen = await world.run(
          world.input(source).pipe(more.fallbackIfEmptyFactory(() => world.input(fallback))),
          subscriber,
        );
        expectModel(
          seen,
          source.fails || source.values.length ? source.values : fallback.values,
          source.fails ? boom : 'complete',
        );
      },
    ),
  ));

test('readLines agrees with its model', () =>
  check(
    fc.asyncProperty(
      script(chunks, ALL_KINDS.slice(2), false),
      fc.boolean(),
      behaviour,
      async (source, flushOnComplete, subscriber) => {
        const world = new World();
        const seen = await world.run(
          more.interleave([more.readLines(world.input(source), { flushOnComplete })]),
          subscriber,
        );
        const all = lines(source.values);
        expectModel(seen, [...all.slice(0, -1), ...(flushOnComplete ? nonEmpty(all.slice(-1)) : [])]);
      },
    ),
  ));

test('batchCount with maxWait loses nothing, and sends a short batch exactly when its first value is due', () =>
  check(
    fc.asyncProperty(
      script(
        digits.map((all) => [...all.keys()]),
        OBSERVABLES,
      ),
      fc.nat(6),
      behaviour,
      async (source, maxWait, subscriber) => {
        const world = new World();
        const seen = await world.run(
          world.input(source).pipe(more.batchCount(3, { maxWait, scheduler: world.clock })),
          subscriber,
        );
        expectModel({ ...seen, values: seen.values.flat() }, source.values, source.fails ? boom : 'complete');
        seen.values.forEach((batch, i) => {
          const waited = seen.times[i] - world.arrivals.get(batch[0]);
          expect(waited).toBeLessThanOrEqual(maxWait);
          if (batch.length < 3 && i < seen.values.length - 1) expect(waited).toBe(maxWait);
        });
      },
    ),
  ));

const rising = digits.map((all) => [...all.keys()]);

test.each([
  ['batchCount', (options) => more.batchCount(Infinity, options)],
  ['batchMap', (options) => more.batchMap(Infinity, (batch) => [batch], options)],
  ['splitWhen', (options) => more.splitWhen(() => false, { keepEmpty: false, ...options })],
  ['splitBetween', (options) => more.splitBetween(() => false, options)],
])('%s with maxIdle cuts at the pauses that are that long', (_, create) =>
  check(
    fc.asyncProperty(
      script(rising, ['live'], false),
      fc.integer({ min: 1, max: 4 }),
      async (source, maxIdle) => {
        const world = new World();
        const seen = await world.run(world.input(source).pipe(create({ maxIdle, scheduler: world.clock })));
        const starts = source.values.filter(
          (x) => x === 0 || world.arrivals.get(x) - world.arrivals.get(x - 1) >= maxIdle,
        );
        expectModel(
          seen,
          starts.map((start, i) => source.values.slice(start, starts[i + 1])),
        );
      },
    ),
  ),
);

test.each([
  ['sortWithin', (options) => more.sortWithin(keyOf, options)],
  ['resequence', (options) => more.resequence(keyOf, { onGap: () => undefined, ...options })],
])('%s with maxWait holds nothing longer', (_, create) =>
  check(
    fc.asyncProperty(
      script(keyed, OBSERVABLES),
      fc.nat(5),
      behaviour,
      async (source, maxWait, subscriber) => {
        const world = new World();
        const seen = await world.run(
          world.input(source).pipe(create({ maxWait, scheduler: world.clock })),
          subscriber,
        );
        expect(seen.values.filter((value, i) => seen.times[i] - world.arrivals.get(value) > maxWait)).toEqual(
          [],
        );
      },
    ),
  ),
);

test('startWithHistory agrees with its model', () =>
  check(
    fc.asyncProperty(
      script(keyed, OBSERVABLES, false),
      script(keyed, OBSERVABLES),
      option(fc.constant(keyOf)),
      behaviour,
      async (source, history, key, subscriber) => {
        const world = new World();
        const output = world.input(source).pipe(more.startWithHistory(world.input(history), { key }));
        const isNew = (value) => !key || !history.values.some((old) => old.key === value.key);
        const live = history.fails ? [] : source.values.filter(isNew);
        expectModel(
          await world.run(output, subscriber),
          [...history.values, ...live],
          history.fails ? boom : 'complete',
        );
      },
    ),
  ));

test('with default options, sortWithin and resequence give every value in order, or an error', () =>
  check(
    fc.property(fc.shuffledSubarray([0, 1, 2, 3, 4, 5]), fc.nat(3), (values, bound) => {
      for (const operator of [
        more.sortWithin(identity, { size: bound }),
        more.sortWithin(identity, { lag: bound }),
        more.resequence(identity),
      ]) {
        const seen = watch(from(values).pipe(operator));
        if (seen.end === 'complete') expect(seen.values).toEqual([...values].sort());
        else expect(seen.end.name).toMatch(/OutOfOrderError|SequenceGapError/);
      }
    }),
  ));
