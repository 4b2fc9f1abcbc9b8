import * as more from 'more-rxjs';
import { defer, EMPTY, from, map, NEVER, merge, mergeAll, of } from 'rxjs';
import { upTo } from './streams';

const ignore = () => undefined;
const first = () => map((row) => row[0]);

/** For text: a value travels as a numbered line. */
function asText(operator, separator) {
  return (source) =>
    of(null).pipe(
      map(() => {
        const sent = [];
        return source.pipe(
          map((value) => `${sent.push(value) - 1}${separator}`),
          operator,
          map((piece) => (piece ? [sent[Number(piece)]] : [])),
        );
      }),
      mergeAll(),
      mergeAll(),
    );
}

/** Gives `create` a key that calls `spy` and returns 0, 1, 2, …, afresh for each subscription. */
const numbering = (spy, create) =>
  defer(() => {
    let number = 0;
    return create((value) => (spy(value), number++));
  });

/** Calls `spy` with the value, and returns `result`. */
const calling = (spy, result) => (value) => {
  spy(value);
  return result;
};

/**
 * Every operator, set up so that the values of `source` come out as they went in.
 *
 * - `through(source, spy, options)` does that. `spy` is called by the operator's per-value callback, if `spied`,
 *   but for the first `unspied` values.
 * - `bad` lists calls to refuse: [call, class of error, the argument's name, how its value shows].
 * - `lag` is how many later values it needs before it lets one go.
 */
export const enrolled = {
  batchCount: {
    through: (source, spy, options) =>
      source.pipe(
        more.batchCount(1, options === undefined ? { maxWeight: 9, weight: calling(spy, 1) } : options),
        mergeAll(),
      ),
    spied: true,
    bad: [
      [() => more.batchCount(0), RangeError, 'size', '0'],
      [() => more.batchCount(1.5), RangeError, 'size', '1.5'],
      [() => more.batchCount(NaN), RangeError, 'size', 'NaN'],
      [() => more.batchCount('3'), TypeError, 'size', '"3"'],
      [() => more.batchCount(Infinity), RangeError, 'size', 'Infinity'],
      [() => more.batchCount(Infinity, { maxWait: Infinity }), RangeError, 'size', 'Infinity'],
      [() => more.batchCount(2, { maxWait: -1 }), RangeError, 'maxWait', '-1'],
      [() => more.batchCount(2, { maxWait: 2 ** 31 }), RangeError, 'maxWait', '2147483648'],
      [() => more.batchCount(2, { scheduler: {} }), TypeError, 'scheduler', 'Object {}'],
      [() => more.batchCount(2, { scheduler: null }), TypeError, 'scheduler', 'null'],
      [() => more.batchCount(2, { maxWeight: 5 }), TypeError, 'weight, with maxWeight,', 'undefined'],
      [() => more.batchCount(2, { weight: ignore }), TypeError, 'maxWeight, with weight,', 'undefined'],
      [() => more.batchCount(2, { maxWeight: 0, weight: ignore }), RangeError, 'maxWeight', '0'],
      [() => more.batchCount(2, { flushOnError: 1 }), TypeError, 'flushOnError', '1'],
      [() => more.batchCount(2, { flushOnComplete: 0 }), TypeError, 'flushOnComplete', '0'],
      [() => more.batchCount(2, { splitAfter: 'END' }), TypeError, 'splitAfter', '"END"'],
    ],
  },
  batchByTime: {
    through: (source, spy, options) => (
      more.batchByTime(ignore, options === undefined ? { gap: 1 } : options),
      numbering(spy, (time) => source.pipe(more.batchByTime(time, { duration: 1 }))).pipe(
        map(({ values }) => values[0]),
      )
    ),
    spied: true,
    lag: 1,
    bad: [
      [() => more.batchByTime('time', { gap: 1 }), TypeError, 'time', '"time"'],
      [() => more.batchByTime(ignore), TypeError, 'duration', 'undefined'],
      ...[0, -1, NaN, Infinity].map((duration) => [
        () => more.batchByTime(ignore, { duration }),
        RangeError,
        'duration',
        `${duration}`,
      ]),
      [() => more.batchByTime(ignore, { period: 'day' }), TypeError, 'period', '"day"'],
      [() => more.batchByTime(ignore, { gap: 1, period: ignore }), TypeError, 'period', 'a function'],
      ...['duration', 'step', 'offset'].map((name) => [
        () => more.batchByTime(ignore, { period: ignore, [name]: 2 }),
        TypeError,
        name,
        '2',
      ]),
      [() => more.batchByTime(ignore, { gap: 1, acceptWhileOpen: 1 }), TypeError, 'acceptWhileOpen', '1'],
      [() => more.batchByTime(ignore, { gap: 1, flushOnComplete: 0 }), TypeError, 'flushOnComplete', '0'],
      [() => more.batchByTime(ignore, { gap: 0 }), RangeError, 'gap', '0'],
      ...['duration', 'step', 'offset'].map((name) => [
        () => more.batchByTime(ignore, { gap: 1, [name]: 2 }),
        TypeError,
        name,
        '2',
      ]),
      [() => more.batchByTime(ignore, { duration: 1, step: 2 }), RangeError, 'step', '2'],
      [() => more.batchByTime(ignore, { duration: 1, offset: NaN }), RangeError, 'offset', 'NaN'],
      [() => more.batchByTime(ignore, { gap: 1, lag: -1 }), RangeError, 'lag', '-1'],
      [() => more.batchByTime(ignore, { gap: 1, outOfOrder: 'emit' }), RangeError, 'outOfOrder', '"emit"'],
      [
        () => more.batchByTime(ignore, { gap: 1, seed: ignore }),
        TypeError,
        'reduce, with seed,',
        'undefined',
      ],
      [
        () => more.batchByTime(ignore, { gap: 1, reduce: ignore }),
        TypeError,
        'seed, with reduce,',
        'undefined',
      ],
    ],
  },
  splitWhen: {
    through: (source, spy, options) =>
      source.pipe(
        more.splitWhen(calling(spy, true), options === undefined ? { separator: 'end' } : options),
        mergeAll(),
      ),
    spied: true,
    bad: [
      [() => more.splitWhen(0), TypeError, 'predicate', '0'],
      [() => more.splitWhen(ignore, { separator: 'keep' }), RangeError, 'separator', '"keep"'],
      [() => more.splitWhen(ignore, { maxSplits: -1 }), RangeError, 'maxSplits', '-1'],
      [() => more.splitWhen(ignore, { maxBuffer: 0.5 }), RangeError, 'maxBuffer', '0.5'],
      [() => more.splitWhen(ignore, { flushOnComplete: 'no' }), TypeError, 'flushOnComplete', '"no"'],
    ],
  },
  splitWindows: {
    through: (source, spy, options) =>
      source.pipe(more.splitWindows(calling(spy, false), options), mergeAll()),
    spied: true,
    bad: [[() => more.splitWindows(), TypeError, 'predicate', 'undefined']],
  },
  splitBetween: {
    through: (source, spy, options) =>
      source.pipe(
        more.splitBetween((_, next) => calling(spy, true)(next), options),
        mergeAll(),
      ),
    spied: true,
    unspied: 1,
    lag: 1,
    bad: [[() => more.splitBetween(null), TypeError, 'predicate', 'null']],
  },
  splitAt: {
    through: (source, _, options) => source.pipe(more.splitAt(upTo(201), options), mergeAll()),
    bad: [
      [() => more.splitAt('1'), TypeError, 'offsets', '"1"'],
      [() => more.splitAt(0.5), RangeError, 'offsets', '0.5'],
      [() => more.splitAt([3, 2]), RangeError, 'offsets', '2'],
    ],
  },
  splitInto: {
    through: (source, _, options) => source.pipe(more.splitInto(Array(201).fill(1), options), mergeAll()),
    bad: [
      [() => more.splitInto(3), TypeError, 'steps', '3'],
      [() => more.splitInto([1, -1]), RangeError, 'steps[1]', '-1'],
      [() => more.splitInto(['1']), TypeError, 'steps[0]', '"1"'],
    ],
  },
  splitLines: {
    through: (source, _, options) => source.pipe(asText(more.splitLines(options), '\n')),
    bad: [
      [() => more.splitLines({ encoding: 'klingon' }), RangeError, 'encoding', '"klingon"'],
      [() => more.splitLines({ maxLength: -1 }), RangeError, 'maxLength', '-1'],
      [() => more.splitLines({ tooLong: 'cut' }), RangeError, 'tooLong', '"cut"'],
      [() => more.splitLines({ flushOnComplete: null }), TypeError, 'flushOnComplete', 'null'],
    ],
  },
  splitText: {
    through: (source, _, options) => source.pipe(asText(more.splitText(';', options), ';')),
    bad: [
      [() => more.splitText(''), RangeError, 'separator', '""'],
      [() => more.splitText(/x/), TypeError, 'separator', 'RegExp'],
    ],
  },
  interleave: {
    through: (source, _, options) => more.interleave([source, []], options),
    bad: [
      [() => more.interleave(of(1)), TypeError, 'inputs', 'Object'],
      [() => more.interleave([[], 5]), TypeError, 'inputs[1]', '5'],
      [() => more.interleave([null]), TypeError, 'inputs[0]', 'null'],
      [() => more.interleave([ignore]), TypeError, 'inputs[0]', 'a function'],
      [() => more.interleave([], { segmentSize: 0 }), RangeError, 'segmentSize', '0'],
      [() => more.interleave([], { segmentSize: [1, 0] }), RangeError, 'segmentSize', 'Array [1,0]'],
      [() => more.interleave([], { segmentSize: [1, '2'] }), TypeError, 'segmentSize', 'Array [1,"2"]'],
    ],
  },
  interleaveWith: {
    through: (source, _, options) => source.pipe(more.interleaveWith([[]], options)),
    bad: [[() => more.interleaveWith(), TypeError, 'others', 'undefined']],
  },
  interleaveAll: {
    through: (source, _, options) =>
      source.pipe(
        map((value) => [value]),
        more.interleaveAll(options),
      ),
    bad: [[() => more.interleaveAll({ stopOnShortest: 'yes' }), TypeError, 'stopOnShortest', '"yes"']],
  },
  mergeSorted: {
    through: (source, spy, options) => more.mergeSorted([source, []], calling(spy, 0), options),
    spied: true,
    bad: [
      [() => more.mergeSorted(ignore, []), TypeError, 'inputs', 'a function'],
      [() => more.mergeSorted([], 'time'), TypeError, 'key', '"time"'],
      [() => more.mergeSorted([], ignore, { outOfOrder: 'skip' }), RangeError, 'outOfOrder', '"skip"'],
      [() => more.mergeSorted([], ignore, { outOfOrder: true }), TypeError, 'outOfOrder', 'true'],
    ],
  },
  mergeSortedBy: {
    through: (source, spy, options) => source.pipe(more.mergeSortedBy(calling(spy, 0), [[]], options)),
    spied: true,
    bad: [[() => more.mergeSortedBy(ignore, of(1)), TypeError, 'others', 'Object']],
  },
  mergeSortedAll: {
    through: (source, spy, options) => of(source).pipe(more.mergeSortedAll(calling(spy, 0), options)),
    spied: true,
    waitsForOuter: true,
    bad: [[() => more.mergeSortedAll(ignore, { compare: 1 }), TypeError, 'compare', '1']],
  },
  fallbackIfEmptyFactory: {
    through: (source) => EMPTY.pipe(more.fallbackIfEmptyFactory(() => source)),
    noOptions: true,
    bad: [[() => more.fallbackIfEmptyFactory([1]), TypeError, 'factory', 'Array [1]']],
  },
  defaultIfEmptyFactory: {
    through: (source) => source.pipe(more.defaultIfEmptyFactory(ignore)),
    noOptions: true,
    bad: [[() => more.defaultIfEmptyFactory(7), TypeError, 'factory', '7']],
  },
  partitionOnce: {
    through: (source, spy, options) =>
      source.pipe(more.partitionOnce(calling(spy, true), (a, b) => merge(a, b), options)),
    spied: true,
    bad: [
      [() => more.partitionOnce(), TypeError, 'source or predicate', 'undefined'],
      [() => more.partitionOnce(of(1), 3), TypeError, 'predicate', '3'],
      [() => more.partitionOnce(5, ignore), TypeError, 'source or predicate', '5'],
      [() => more.partitionOnce(ignore, { replay: -1 }), RangeError, 'replay', '-1'],
      [() => more.partitionOnce(ignore, 5, {}), TypeError, 'selector', '5'],
      [() => more.partitionOnce(ignore, { maxBuffer: -1 }), RangeError, 'maxBuffer', '-1'],
      [() => more.partitionOnce([], ignore, { maxBuffer: -1 }), RangeError, 'maxBuffer', '-1'],
    ],
  },
  startWithHistory: {
    through: (source, spy, options) =>
      source.pipe(more.startWithHistory([], options === undefined ? { key: calling(spy, 0) } : options)),
    spied: true,
    // The source is subscribed first, so a synchronous one is buffered whole.
    buffersAtSubscription: true,
    bad: [
      [() => more.startWithHistory(new Set()), TypeError, 'history', 'Set'],
      [() => more.startWithHistory(), TypeError, 'history', 'undefined'],
      [() => more.startWithHistory([], { key: 'id' }), TypeError, 'key', '"id"'],
    ],
  },
  switchOnFirst: {
    through: (source, _, options) => source.pipe(more.switchOnFirst((_, all) => all, options)),
    bad: [[() => more.switchOnFirst('x'), TypeError, 'project', '"x"']],
  },
  zipLongest: {
    through: (source, _, options) => more.zipLongest([source, []], options).pipe(first()),
    bad: [[() => more.zipLongest([1]), TypeError, 'inputs[0]', '1']],
  },
  zipLongestWith: {
    through: (source, _, options) => source.pipe(more.zipLongestWith([[]], options), first()),
    bad: [[() => more.zipLongestWith('ab'), TypeError, 'others', '"ab"']],
  },
  zipLongestAll: {
    through: (source, _, options) => of(source).pipe(more.zipLongestAll(options), first()),
    waitsForOuter: true,
    bad: [[() => more.zipLongestAll({ maxBuffer: '1' }), TypeError, 'maxBuffer', '"1"']],
  },
  cartesianProduct: {
    through: (source, _, options) => more.cartesianProduct([source, [0]], options).pipe(first()),
    bad: [[() => more.cartesianProduct({}), TypeError, 'inputs', 'Object {}']],
  },
  cartesianProductAll: {
    through: (source, _, options) => of(source).pipe(more.cartesianProductAll(options), first()),
    waitsForOuter: true,
    bad: [[() => more.cartesianProductAll({ maxBuffer: NaN }), RangeError, 'maxBuffer', 'NaN']],
  },
  notSharedByAll: {
    through: (source, spy, options) =>
      of([], source).pipe(more.notSharedByAll((value) => calling(spy, {})(value), options)),
    spied: true,
    lag: Infinity,
    bad: [
      [() => more.notSharedByAll('id'), TypeError, 'key', '"id"'],
      [() => more.notSharedByAll(null), TypeError, 'key', 'null'],
      [() => more.notSharedByAll({}, {}), TypeError, 'key', 'Object {}'],
    ],
  },
  pull: {
    through: (source, _, options) => more.pull(source, options),
    bad: [
      [() => more.pull(), TypeError, 'input', 'undefined'],
      [() => more.pull([], { timeout: -1 }), RangeError, 'timeout', '-1'],
    ],
  },
  pauseWhile: {
    through: (source, _, options) => source.pipe(more.pauseWhile(of(false), options)),
    bad: [[() => more.pauseWhile(true), TypeError, 'paused$', 'true']],
  },
  pausable: {
    through: (source) => more.pausable((subscriber) => source.subscribe(subscriber)),
    noOptions: true,
    bad: [[() => more.pausable(), TypeError, 'create', 'undefined']],
  },
  broadcast: {
    through: (source, _, options) => source.pipe(more.broadcast((shared) => shared, options)),
    bad: [[() => more.broadcast(of(1)), TypeError, 'selector', 'Object']],
  },
  inspectWhen: {
    through: (source) => source.pipe(more.inspectWhen(NEVER, ignore)),
    noOptions: true,
    bad: [
      [() => more.inspectWhen(1000, ignore), TypeError, 'trigger$', '1000'],
      [() => more.inspectWhen(NEVER), TypeError, 'report', 'undefined'],
    ],
  },
  batchMap: {
    through: (source, spy, options) =>
      source.pipe(more.batchMap(1, (batch) => calling(spy, batch)(batch[0]), options)),
    spied: true,
    bad: [
      [() => more.batchMap(0, ignore), RangeError, 'size', '0'],
      [() => more.batchMap(1), TypeError, 'project', 'undefined'],
      [() => more.batchMap(1, ignore, { concurrency: 0 }), RangeError, 'concurrency', '0'],
      [() => more.batchMap(1, ignore, { maxIdle: -1 }), RangeError, 'maxIdle', '-1'],
      [() => more.batchMap(1, ignore, { flushOn: [] }), TypeError, 'flushOn', 'Array []'],
    ],
  },
  orderedMap: {
    through: (source, spy, options) =>
      source.pipe(more.orderedMap((value) => calling(spy, [value])(value), options)),
    spied: true,
    bad: [
      [() => more.orderedMap(1), TypeError, 'project', '1'],
      [() => more.orderedMap(ignore, { prefetch: true }), TypeError, 'prefetch', 'true'],
    ],
  },
  concurrentMap: {
    through: (source, spy, options) =>
      source.pipe(
        more.concurrentMap(
          (value) => calling(spy, [value])(value),
          options === undefined ? { concurrency: Infinity, key: ignore } : options,
        ),
      ),
    spied: true,
    bad: [
      [() => more.concurrentMap(), TypeError, 'project', 'undefined'],
      [() => more.concurrentMap(ignore, { key: 'id' }), TypeError, 'key', '"id"'],
      [() => more.concurrentMap(ignore, { readAhead: 0 }), RangeError, 'readAhead', '0'],
      [() => more.concurrentMap(ignore, { finishOnError: 1 }), TypeError, 'finishOnError', '1'],
      [() => more.concurrentMap(ignore, { rate: 5 }), TypeError, 'rate', '5'],
      [() => more.concurrentMap(ignore, { rate: { per: 5 } }), TypeError, 'rate.count', 'undefined'],
      ...[0, 1.5, Infinity].map((count) => [
        () => more.concurrentMap(ignore, { rate: { count, per: 1 } }),
        RangeError,
        'rate.count',
        `${count}`,
      ]),
      ...[0, NaN, 2 ** 31].map((per) => [
        () => more.concurrentMap(ignore, { rate: { count: 1, per } }),
        RangeError,
        'rate.per',
        `${per}`,
      ]),
    ],
  },
  latestMap: {
    // Each value has a key of its own, so that none is replaced.
    through: (source, spy, options) =>
      source.pipe(
        more.latestMap(
          (value) => calling(spy, [value])(value),
          options === undefined ? { key: () => ({}) } : options,
        ),
      ),
    spied: true,
    bad: [
      [() => more.latestMap(null), TypeError, 'project', 'null'],
      [() => more.latestMap(ignore, { key: 1 }), TypeError, 'key', '1'],
      [() => more.latestMap(ignore, { concurrency: 0 }), RangeError, 'concurrency', '0'],
    ],
  },
  sortWithin: {
    through: (source, spy, options) =>
      source.pipe(more.sortWithin(calling(spy, 0), options === undefined ? { size: 0 } : options)),
    spied: true,
    bad: [
      [() => more.sortWithin(), TypeError, 'key', 'undefined'],
      [() => more.sortWithin(ignore, { size: -1 }), RangeError, 'size', '-1'],
      [() => more.sortWithin(ignore, { lag: -1 }), RangeError, 'lag', '-1'],
      [() => more.sortWithin(ignore, { lag: 0, compare: ignore }), TypeError, 'lag', '0'],
    ],
  },
  resequence: {
    through: (source, spy, options) => (
      more.resequence(ignore, options),
      numbering(spy, (numberOf) => source.pipe(more.resequence(numberOf)))
    ),
    spied: true,
    bad: [
      [() => more.resequence('seq'), TypeError, 'numberOf', '"seq"'],
      [() => more.resequence(ignore, { start: 0.5 }), RangeError, 'start', '0.5'],
      ...[0, 1.5, Infinity].map((modulo) => [
        () => more.resequence(ignore, { modulo }),
        RangeError,
        'modulo',
        `${modulo}`,
      ]),
      [() => more.resequence(ignore, { modulo: 8, start: 8 }), RangeError, 'start', '8'],
      [() => more.resequence(ignore, { onDrop: 1 }), TypeError, 'onDrop', '1'],
      [() => more.resequence(ignore, { onGap: 1 }), TypeError, 'onGap', '1'],
    ],
  },
  joinSorted: {
    through: (source, spy, options) => (
      more.joinSorted([], ignore, options),
      numbering(spy, (key) => more.joinSorted([source, []], key)).pipe(map(([[value]]) => value))
    ),
    spied: true,
    lag: 1,
    bad: [
      [() => more.joinSorted(of(1), ignore), TypeError, 'inputs', 'Object'],
      [() => more.joinSorted([]), TypeError, 'key', 'undefined'],
    ],
  },
  joinSortedBy: {
    through: (source, spy, options) => (
      more.joinSortedBy(ignore, [], options),
      numbering(spy, (key) => source.pipe(more.joinSortedBy(key, [[]]))).pipe(map(([[value]]) => value))
    ),
    spied: true,
    lag: 1,
    bad: [[() => more.joinSortedBy(ignore, [1]), TypeError, 'others[0]', '1']],
  },
  takeSmallest: {
    through: (source, spy, options) => source.pipe(more.takeSmallest(Infinity, calling(spy, 0), options)),
    spied: true,
    lag: Infinity,
    bad: [[() => more.takeSmallest(-1), RangeError, 'count', '-1']],
  },
  takeLargest: {
    through: (source, spy, options) => source.pipe(more.takeLargest(Infinity, calling(spy, 0), options)),
    spied: true,
    lag: Infinity,
    bad: [[() => more.takeLargest(1, 'size'), TypeError, 'key', '"size"']],
  },
  intersect: {
    // Boxed, since only distinct values pass.
    through: (source, _, options) => (
      more.intersect([], undefined, options),
      numbering(ignore, (key) =>
        source.pipe(
          map((value) => ({ value, key: key() })),
          more.intersect(from(upTo(300).map((key) => ({ key }))), ({ key }) => key),
          map(({ value }) => value),
        ),
      )
    ),
    bad: [[() => more.intersect(1), TypeError, 'other', '1']],
  },
  except: {
    through: (source, spy, options) =>
      source.pipe(more.except([], (value) => calling(spy, {})(value), options)),
    spied: true,
    bad: [[() => more.except(NEVER, 'id'), TypeError, 'key', '"id"']],
  },
  tagFirstLast: {
    through: (source) =>
      source.pipe(
        more.tagFirstLast(),
        map(({ value }) => value),
      ),
    noOptions: true,
    lag: 1,
    bad: [],
  },
};
