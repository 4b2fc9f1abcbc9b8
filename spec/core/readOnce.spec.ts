import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import * as more from 'more-rxjs';
import {
  BehaviorSubject,
  concat,
  defer,
  EMPTY,
  identity,
  of,
  retry,
  Subject,
  take,
  tap,
  throwError,
} from 'rxjs';
import { awaited, boom, explode, iterated, valuesOf, watch } from '../support/streams';

const ODD = [1, 3, 5, 7];
const lines = () => Readable.from(ODD.map((n) => `${n}\n`));
const readOnce = {
  'a generator': () =>
    (function* () {
      yield* ODD;
    })(),
  'an async generator': () =>
    (async function* () {
      yield* ODD;
    })(),
  "an array's iterator": () => ODD.values(),
  'a Node stream': () => Readable.from(ODD),
  'a web stream': () => Readable.toWeb(Readable.from(ODD)),
  'readLines of a stream': () => more.readLines(lines()),
  readline: () => createInterface({ input: lines() }),
};

const refusal = (operator, name) =>
  new TypeError(
    `${operator}: ${name} can be read only once, and has been read before; ` +
      'pass an array, or open a new one for each reading, inside defer or deferIterable',
  );

describe.each(Object.entries(readOnce))('%s', (kind, create) => {
  const refusalBy = (...names) =>
    kind.startsWith('readLines') ? refusal('readLines', 'chunks') : refusal(...names);

  test('retry is an error, not a shorter result', async () => {
    const attempts = [
      concat(
        of(2),
        throwError(() => boom),
      ),
      of(2, 4),
    ];
    const flaky$ = defer(() => attempts.shift());
    const { end } = await awaited(more.mergeSorted([create(), flaky$], Number).pipe(retry(1)));
    expect(end).toStrictEqual(refusalBy('mergeSorted', 'input 0'));
  });

  test('of two subscribers at once, the first gets all of every input', async () => {
    const output = more.mergeSorted([create(), create()], Number);
    const [first, second] = await Promise.all([awaited(output), awaited(output)]);
    expect([first.values.map(Number), first.end]).toEqual([[1, 1, 3, 3, 5, 5, 7, 7], 'complete']);
    expect(second).toEqual({ values: [], end: refusalBy('mergeSorted', 'input 0') });
  });

  test('so is a retry of a new call', async () => {
    const [input, fail] = [create(), jest.fn().mockImplementationOnce(explode)];
    const { end } = await awaited(defer(() => more.pull(input)).pipe(tap(fail), retry(1)));
    expect(end).toStrictEqual(refusalBy('pull', 'input'));
  });
});

describe.each([
  ['interleave', 'input 0', (input) => more.interleave([input])],
  ['interleaveWith', 'input 1', (input) => EMPTY.pipe(more.interleaveWith([input]))],
  ['interleaveAll', 'input 0', (input) => of(input).pipe(more.interleaveAll())],
  ['mergeSortedBy', 'input 1', (input) => EMPTY.pipe(more.mergeSortedBy(identity, [input]))],
  ['mergeSortedAll', 'input 0', (input) => of(input).pipe(more.mergeSortedAll(identity))],
  ['zipLongest', 'input 0', (input) => more.zipLongest([input])],
  ['zipLongestWith', 'input 1', (input) => EMPTY.pipe(more.zipLongestWith([input]))],
  ['zipLongestAll', 'input 0', (input) => of(input).pipe(more.zipLongestAll())],
  ['cartesianProduct', 'input 0', (input) => more.cartesianProduct([input])],
  ['cartesianProductAll', 'input 0', (input) => of(input).pipe(more.cartesianProductAll())],
  ['notSharedByAll', 'input 1', (input) => of([], input).pipe(more.notSharedByAll())],
  ['pull', 'input', (input) => more.pull(input)],
  ['joinSorted', 'input 0', (input) => more.joinSorted([input], identity)],
  ['joinSortedBy', 'input 1', (input) => EMPTY.pipe(more.joinSortedBy(identity, [input]))],
  ['intersect', 'the other input', (input) => of(...ODD).pipe(more.intersect(input))],
  ['except', 'the other input', (input) => of(2, 4, 6, 8).pipe(more.except(input))],
  ['orderedMap', 'the result of project', (input) => of(0).pipe(more.orderedMap(() => input))],
  ['batchMap', 'the result of project', (input) => of(0).pipe(more.batchMap(1, () => input))],
  [
    'partitionOnce',
    'the result of selector',
    (input) => of(0).pipe(more.partitionOnce(Boolean, () => input)),
  ],
  [
    'fallbackIfEmptyFactory',
    'the result of factory',
    (input) => EMPTY.pipe(more.fallbackIfEmptyFactory(() => input)),
  ],
  ['switchOnFirst', 'the result of project', (input) => of(0).pipe(more.switchOnFirst(() => input))],
])('a second subscription to %s', (operator, name, apply) => {
  test('is refused a generator', async () => {
    const output = apply(readOnce['a generator']());
    expect((await awaited(output)).values).toHaveLength(4);
    expect(await awaited(output)).toEqual({ values: [], end: refusal(operator, name) });
  });

  test('also by another call', async () => {
    const input = readOnce['a generator']();
    await awaited(apply(input));
    expect(await awaited(apply(input))).toEqual({ values: [], end: refusal(operator, name) });
  });

  test('reads a Set again', async () => {
    const output = apply(new Set(ODD));
    const first = await awaited(output);
    expect([first.values.length, await awaited(output)]).toEqual([4, first]);
  });
});

test('a second pass of partitionOnce is refused a generator', () => {
  const [all$] = more.partitionOnce(readOnce['a generator'](), Boolean);
  expect(valuesOf(all$.pipe(take(1)))).toEqual([1]);
  expect(watch(all$)).toMatchObject({ values: [], end: refusal('partitionOnce', 'source') });
});

test('one subscription may take an iterator in pairs', () => {
  const numbers = [1, 2, 3, 4].values();
  expect(valuesOf(more.zipLongest([numbers, numbers])).flat()).toEqual([1, 2, 3, 4]);
});

test('readLines refuses a second reading of a stream', async () => {
  const all = more.readLines(lines());
  expect((await iterated(all)).values).toHaveLength(4);
  expect((await iterated(all)).end).toEqual(refusal('readLines', 'chunks'));
});

test('a result that comes too late is left alone if someone else is reading it', () => {
  const [numbers, paused] = [readOnce['a generator'](), new BehaviorSubject(true)];
  const seen = watch(more.pull(numbers).pipe(more.pauseWhile(paused)));
  const source = new Subject();
  const late = watch(source.pipe(more.orderedMap(() => (late.subscription.unsubscribe(), numbers))));
  source.next(0);
  paused.next(false);
  expect(seen.values).toEqual(ODD);
});
