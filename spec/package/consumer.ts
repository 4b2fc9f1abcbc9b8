// Compiled against the installed package, as ESM and as CommonJS, by `npm run check:package`.
import * as more from 'more-rxjs';
import { from, map, merge, type Observable, of, type OperatorFunction } from 'rxjs';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Compiles only if the stream's values are exactly of the type given. */
declare function typeOf<Actual>(stream: Observable<Actual>): {
  is<Expected>(same: Same<Actual, Expected>): void;
};

interface Failure {
  kind: 'failure';
  time: number;
}
interface Note {
  kind: 'note';
  time: number;
}

declare const numbers: Observable<number>;
declare const strings: Observable<string>;
declare const events: Observable<Failure | Note>;
declare const failures: Observable<Failure>;
declare const notes: AsyncIterable<Note>;
declare const notes$: Observable<Note>;
declare const body: ReadableStream<Uint8Array>;
declare const flags: ReadableStream<boolean>;
declare const many: Observable<number>[];
declare const untyped: any; // eslint-disable-line @typescript-eslint/no-explicit-any

const isFailure = (event: Failure | Note): event is Failure => event.kind === 'failure';

typeOf(numbers.pipe(more.splitWhen((x) => x > 1))).is<number[]>(true);
typeOf(events.pipe(more.splitWhen(isFailure))).is<Note[]>(true);
typeOf(events.pipe(more.splitWhen(isFailure, { separator: 'end' }))).is<(Failure | Note)[]>(true);
typeOf(events.pipe(more.splitWhen(isFailure, { maxSplits: 1 }))).is<(Failure | Note)[]>(true);
typeOf(events.pipe(more.splitWindows(isFailure))).is<Observable<Note>>(true);
typeOf(numbers.pipe(more.splitWindows((x) => x > 1))).is<Observable<number>>(true);
typeOf(numbers.pipe(more.splitBetween((a, b) => a > b))).is<number[]>(true);
typeOf(strings.pipe(more.splitAt([1, 2]))).is<string[]>(true);
typeOf(strings.pipe(more.splitInto([1, (x) => x.length > 0]))).is<string[]>(true);
typeOf(strings.pipe(more.batchCount(2, { maxWeight: 9, weight: (x) => x.length }))).is<string[]>(true);

typeOf(strings.pipe(more.splitLines())).is<string>(true);
typeOf(of(new Uint8Array()).pipe(more.splitText(','))).is<string>(true);
typeOf(from(more.readLines(body))).is<string>(true);

typeOf(more.interleave([numbers, ['a'], flags, Promise.resolve(null)])).is<number | string | boolean | null>(
  true,
);
typeOf(more.interleave(many)).is<number>(true);
typeOf(numbers.pipe(more.interleaveWith([strings, notes]))).is<number | string | Note>(true);
typeOf(of(numbers, ['a']).pipe(more.interleaveAll())).is<number | string>(true);

typeOf(more.mergeSorted([failures, notes], (event) => event.time)).is<Failure | Note>(true);
typeOf(more.mergeSorted([more.readLines(body)], (line) => line)).is<string>(true);
typeOf(failures.pipe(more.mergeSortedBy((event) => event.time, [notes]))).is<Failure | Note>(true);
typeOf(failures.pipe(more.mergeSortedBy((event: Failure) => event.time, [failures]))).is<Failure>(true);
typeOf(
  failures.pipe(more.mergeSortedBy((event) => [event.time], [notes], { compare: (a, b) => a[0] - b[0] })),
).is<Failure | Note>(true);
typeOf(
  of(failures).pipe(more.mergeSortedAll((event) => event.time, { outOfOrder: (late) => late.kind })),
).is<Failure>(true);

typeOf(numbers.pipe(more.fallbackIfEmptyFactory(() => strings))).is<number | string>(true);
typeOf(numbers.pipe(more.fallbackIfEmptyFactory(() => ['a']))).is<number | string>(true);
typeOf(numbers.pipe(more.fallbackIfEmptyFactory(async () => 'a'))).is<number | string>(true);
typeOf(numbers.pipe(more.fallbackIfEmptyFactory(() => untyped))).is<unknown>(true);
typeOf(
  numbers.pipe(
    more.fallbackIfEmptyFactory(() => {
      throw new Error('empty');
    }),
  ),
).is<number>(true);
typeOf(numbers.pipe(more.defaultIfEmptyFactory(() => ['a']))).is<number | string[]>(true);

typeOf(events.pipe(more.partitionOnce(isFailure, (yes) => yes))).is<Failure>(true);
typeOf(events.pipe(more.partitionOnce(isFailure, (_, no) => no))).is<Note>(true);
typeOf(
  numbers.pipe(
    more.partitionOnce(
      (x) => x > 1,
      (yes, no) => merge(yes, no.pipe(map(String))),
    ),
  ),
).is<number | string>(true);
typeOf(
  events.pipe(
    more.partitionOnce(isFailure),
    map(([, no]) => no),
  ),
).is<Observable<Note>>(true);
typeOf(
  numbers.pipe(
    more.partitionOnce((x) => x > 1, { maxBuffer: 1 }),
    map(([yes]) => yes),
  ),
).is<Observable<number>>(true);
typeOf(
  numbers.pipe(
    more.partitionOnce(
      (x) => x > 1,
      (_, no) => no,
    ),
  ),
).is<number>(true);
typeOf(more.mergeSorted([numbers], (x) => [x], { compare: (a, b) => a[0] - b[0] })).is<number>(true);
typeOf(of(numbers).pipe(more.mergeSortedAll((x) => [x], { compare: (a, b) => a[0] - b[0] }))).is<number>(
  true,
);
typeOf(
  numbers.pipe(more.mergeSortedBy((x) => x, [numbers], { outOfOrder: (late) => late.toFixed() })),
).is<number>(true);
typeOf(more.partitionOnce(events, isFailure)[0]).is<Failure>(true);
typeOf(more.partitionOnce([1, 2], (x) => x > 1)[1]).is<number>(true);

typeOf(more.zipLongest([numbers, ['a']])).is<[number | undefined, string | undefined]>(true);
typeOf(more.zipLongest([numbers, strings], { fill: null })).is<[number | null, string | null]>(true);
typeOf(more.zipLongest(many, { fill: 0 })).is<number[]>(true);
typeOf(numbers.pipe(more.zipLongestWith([strings]))).is<[number | undefined, string | undefined]>(true);
typeOf(numbers.pipe(more.zipLongestWith([strings], { fill: null }))).is<[number | null, string | null]>(true);
typeOf(of(numbers).pipe(more.zipLongestAll())).is<(number | undefined)[]>(true);
typeOf(more.cartesianProduct([numbers, ['a'], flags])).is<[number, string, boolean]>(true);
typeOf(of(numbers).pipe(more.cartesianProductAll())).is<number[]>(true);
typeOf(of(failures).pipe(more.notSharedByAll((event) => event.time))).is<Failure>(true);
typeOf(of([1]).pipe(more.notSharedByAll({ maxBuffer: 1 }))).is<number>(true);
typeOf(numbers.pipe(more.switchOnFirst((first, all) => (first > 0 ? all : strings)))).is<number | string>(
  true,
);

typeOf(events.pipe(more.batchByTime((event) => event.time, { duration: 5 }))).is<
  more.TimeBatch<Failure | Note>
>(true);
typeOf(
  notes$.pipe(
    more.batchByTime((note) => new Date(note.time), {
      gap: 5,
      key: (note) => note.kind,
      outOfOrder: (late) => late.time,
    }),
  ),
).is<more.TimeBatch<Note, 'note'>>(true);
typeOf(
  notes$.pipe(
    more.batchByTime((note) => note.time, {
      duration: 5,
      key: (note) => note.time > 1,
      seed: () => 0,
      reduce: (sum, note) => sum + note.time,
    }),
  ),
).is<more.TimeTotal<number, boolean>>(true);
// @ts-expect-error A seed needs a reduce.
notes$.pipe(more.batchByTime((note) => note.time, { duration: 5, seed: () => 0 }));
typeOf(
  numbers.pipe(
    more.batchByTime((time) => time, {
      period: (time) => [new Date(time), time + 1],
      acceptWhileOpen: true,
      flushOnComplete: false,
    }),
  ),
).is<more.TimeBatch<number>>(true);
typeOf(notes$.pipe(more.startWithHistory(notes$, { key: (note) => note.kind }))).is<Note>(true);
typeOf(notes$.pipe(more.startWithHistory(failures, { key: (event) => event.kind }))).is<Note | Failure>(true);
typeOf(notes$.pipe(more.startWithHistory(notes$, { key: (any: { time: number }) => any.time }))).is<Note>(
  true,
);
typeOf(numbers.pipe(more.startWithHistory(strings))).is<number | string>(true);
// @ts-expect-error A promise needs defer.
numbers.pipe(more.startWithHistory(Promise.resolve(1)));
typeOf(numbers.pipe(more.startWithHistory([]))).is<number>(true);
// @ts-expect-error A cursor needs pull.
notes$.pipe(more.startWithHistory(notes));
// @ts-expect-error Text is no time.
strings.pipe(more.batchByTime((text) => text, { duration: 5 }));
typeOf(strings.pipe(more.batchCount(2, { splitBefore: (text, batch) => batch.includes(text) }))).is<string[]>(
  true,
);
typeOf(
  strings.pipe(
    more.orderedMap(async (text) => text, { rate: { count: 9, per: 1, weight: (text) => text.length } }),
  ),
).is<string>(true);
typeOf(
  strings.pipe(
    more.batchMap(2, (batch) => batch, {
      rate: { count: 9, per: 1, weight: (batch) => batch.join().length },
    }),
  ),
).is<string>(true);
typeOf(more.pull(notes, { timeout: 5 })).is<Note>(true);

// A generic call among the inputs keeps its default type, and a list of inputs keeps its common type.
declare function cold<T = string>(marbles: string): Observable<T>;
declare const timed: Observable<{ time: number }>;
typeOf(cold('a|').pipe(more.mergeSortedBy((v) => v, [cold('b|')]))).is<string>(true);
typeOf(more.mergeSorted([cold('a|'), cold('b|')], (v) => v)).is<string>(true);
typeOf(cold('a|').pipe(more.interleaveWith([cold('b|')]))).is<string>(true);
typeOf(more.interleave([cold('a|'), cold('b|')])).is<string>(true);
typeOf(more.interleave([timed, failures])).is<{ time: number }>(true);
export const mergeAny = <S extends Observable<number>[]>(inputs: S): Observable<unknown> =>
  more.mergeSorted(inputs, () => 0);

// A guard may reach beyond the stream's type, and a `fill` may be missing.
declare const names: Observable<string | null>;
declare const isNil: (value: unknown) => value is null | undefined;
declare const maybe: number | undefined;
declare const perhapsFilled: { fill?: number };
typeOf(more.partitionOnce(names, isNil)[0]).is<null>(true);
typeOf(more.partitionOnce(names, isNil)[1]).is<string>(true);
typeOf(names.pipe(more.partitionOnce(isNil, (_, rest) => rest))).is<string>(true);
typeOf(names.pipe(more.partitionOnce(isNil, (nil) => nil))).is<null>(true);
typeOf(names.pipe(more.partitionOnce(isNil))).is<[matching$: Observable<null>, rest$: Observable<string>]>(
  true,
);
typeOf(names.pipe(more.splitWhen(isNil))).is<string[]>(true);
typeOf(names.pipe(more.splitWindows(isNil))).is<Observable<string>>(true);
declare const isPresent: <V>(value: V | null) => value is V;
typeOf(names.pipe(more.splitWhen(isPresent))).is<null[]>(true);
const atFailures = more.splitWhen(isFailure);
typeOf(events.pipe(atFailures)).is<Note[]>(true);
typeOf(more.zipLongest(many, { fill: maybe })).is<(number | undefined)[]>(true);
typeOf(more.zipLongest(many, perhapsFilled)).is<(number | undefined)[]>(true);
typeOf(numbers.pipe(more.zipLongestWith([numbers], { fill: maybe }))).is<
  [number | undefined, number | undefined]
>(true);
typeOf(of(numbers).pipe(more.zipLongestAll({ fill: maybe }))).is<(number | undefined)[]>(true);
typeOf(of(numbers).pipe(more.zipLongestAll({ fill: 0 }))).is<number[]>(true);

// Though it has overloads, it can stand for a function type, and serve in generic code.
type Pair<F> = [number | F, string | F];
export const zipPair: (inputs: [Observable<number>, Observable<string>]) => Observable<Pair<undefined>> =
  more.zipLongest;
export const zipPairWith: (
  others: [Observable<string>],
  options: { fill: null },
) => OperatorFunction<number, Pair<null>> = more.zipLongestWith;
export const zipTwo = <A, B>(a: Observable<A>, b: Observable<B>): Observable<[A | null, B | null]> =>
  more.zipLongest([a, b], { fill: null });
export function zipMany<A>(inputs: Observable<A>[]): Observable<(A | undefined)[]> {
  return more.zipLongest(inputs);
}
export const widthOf = <S extends Observable<number>[]>(inputs: S): Observable<number> =>
  more.zipLongest(inputs).pipe(map((row) => row.length));

typeOf(numbers.pipe(more.pauseWhile(of(true)))).is<number>(true);
typeOf(numbers.pipe(more.broadcast((shared) => shared.pipe(map(String))))).is<string>(true);
typeOf(numbers.pipe(more.broadcast<number, string>((shared) => shared.pipe(map(String))))).is<string>(true);
typeOf(
  more.pausable<Note>((subscriber, paused$) =>
    paused$.subscribe((paused) => paused || subscriber.complete()),
  ),
).is<Note>(true);
typeOf(more.pull(notes)).is<Note>(true);
typeOf(more.pull(flags)).is<boolean>(true);
typeOf(numbers.pipe(more.batchMap(2, async (batch) => batch.join(), { flushOn: strings }))).is<string>(true);
typeOf(
  strings.pipe(more.batchMap(2, (batch) => batch, { maxWeight: 9, weight: (x) => x.length })),
).is<string>(true);
typeOf(numbers.pipe(more.orderedMap((x, i) => of(x > i), { concurrency: 2 }))).is<boolean>(true);
typeOf(more.pull(more.toAsyncIterable(numbers))).is<number>(true);
typeOf(more.pull(more.deferIterable(() => notes))).is<Note>(true);
typeOf(more.pull(more.deferIterable(async () => flags))).is<boolean>(true);
typeOf(
  more.pull(
    more.deferIterable<Note>(({ last }) => (last?.time ? [] : notes), { retry: { delay: (_, n) => n } }),
  ),
).is<Note>(true);
typeOf(more.interleave([numbers], { segmentSize: [2, 1], maxIdle: 5 })).is<number>(true);
typeOf(
  of(new ArrayBuffer(0), new DataView(new ArrayBuffer(0))).pipe(more.splitLines({ tooLong: 'drop' })),
).is<string>(true);
typeOf(events.pipe(more.sortWithin((event) => event.time, { lag: 5 }))).is<Failure | Note>(true);
typeOf(numbers.pipe(more.sortWithin((x) => [x], { compare: (a, b) => a[0] - b[0] }))).is<number>(true);
typeOf(
  failures.pipe(more.resequence((event) => event.time, { onGap: (first, last) => last - first })),
).is<Failure>(true);
typeOf(more.joinSorted([failures, notes], (event) => event.time)).is<[Failure[], Note[]]>(true);
typeOf(more.joinSorted(many, (x) => [x], { compare: (a, b) => a[0] - b[0] })).is<number[][]>(true);
typeOf(failures.pipe(more.joinSortedBy((event) => event.time, [notes]))).is<[Failure[], Note[]]>(true);
typeOf(numbers.pipe(more.takeSmallest(3))).is<number>(true);
typeOf(failures.pipe(more.takeLargest(3, (event) => event.time))).is<Failure>(true);
typeOf(failures.pipe(more.takeLargest(3, { compare: (a, b) => a.time - b.time }))).is<Failure>(true);
typeOf(failures.pipe(more.takeSmallest(3, undefined, { compare: (a, b) => a.time - b.time }))).is<Failure>(
  true,
);
typeOf(
  failures.pipe(more.takeSmallest(3, (event) => [event.time], { compare: (a, b) => a[0] - b[0] })),
).is<Failure>(true);
typeOf(failures.pipe(more.intersect(notes, (event) => event.time))).is<Failure>(true);
typeOf(numbers.pipe(more.except([1], { maxBuffer: 9 }))).is<number>(true);
typeOf(numbers.pipe(more.tagFirstLast())).is<more.Tagged<number>>(true);

typeOf(
  numbers.pipe(more.concurrentMap(async (x) => x > 1, { key: (x) => x % 2, rate: { count: 1, per: 5 } })),
).is<boolean>(true);
typeOf(failures.pipe(more.latestMap((event) => of(event.time), { key: (event) => event.kind }))).is<number>(
  true,
);
typeOf(failures.pipe(more.resequence((event) => event.time, { onDrop: (event) => event.kind }))).is<Failure>(
  true,
);
typeOf(more.pull(more.toAsyncIterable(more.pull(notes)))).is<Note>(true);

// An `open` that takes its context.
declare const notesUntil: (signal: AbortSignal) => AsyncGenerator<Note>;
typeOf(more.pull(more.deferIterable(({ signal }) => notesUntil(signal)))).is<Note>(true);
typeOf(more.pull(more.deferIterable(async ({ signal }) => notesUntil(signal)))).is<Note>(true);
typeOf(more.pull(more.deferIterable(({ signal }) => (signal.aborted ? flags : flags)))).is<boolean>(true);
export const resuming: AsyncIterable<Note> = more.deferIterable(({ last }) => (last?.time ? [] : notes));
export function reopening<T>(open: (last: T | undefined) => AsyncIterable<T>): AsyncIterable<T> {
  return more.deferIterable(({ last }) => open(last));
}

// A type argument may name the values, or the input.
typeOf(more.pull<Note>(notes)).is<Note>(true);
typeOf(more.pull<string>(strings)).is<string>(true);
typeOf(more.pull<Observable<number>>(numbers)).is<number>(true);
typeOf(more.mergeSorted<Failure | Note>([failures, notes], (event) => event.time)).is<Failure | Note>(true);
typeOf(more.mergeSorted<Observable<number>[], number>(many, (x) => x)).is<number>(true);
typeOf(more.mergeSorted<Note, number>([notes], (note) => note.time, { compare: (a, b) => a - b })).is<Note>(
  true,
);
typeOf(numbers.pipe(more.orderedMap<number, string>(async (x) => x.toFixed()))).is<string>(true);
typeOf(numbers.pipe(more.orderedMap<number, Promise<string>>(async (x) => x.toFixed()))).is<string>(true);
typeOf(of(failures).pipe(more.interleaveAll<Failure>())).is<Failure>(true);
typeOf(of([1]).pipe(more.interleaveAll<number[]>())).is<number>(true);
typeOf(more.partitionOnce<Note>(notes, (note) => note.time > 1)[0]).is<Note>(true);
typeOf(
  numbers.pipe(
    more.partitionOnce<number, number>(
      (x) => x > 1,
      (yes) => yes,
    ),
  ),
).is<number>(true);

export function generic<T>(source: Observable<T>, test: (value: T) => boolean): Observable<T[]> {
  return more.interleave([source, source]).pipe(
    more.partitionOnce(test, (yes, no) => merge(yes, no)),
    more.mergeSortedBy(() => 0, [source]),
    more.fallbackIfEmptyFactory(() => source),
    more.splitWhen(test),
  );
}

export type Options = [
  more.SplitWhenOptions,
  more.SplitWindowsOptions,
  more.SplitBetweenOptions,
  more.SplitAtOptions,
  more.SplitIntoOptions,
  more.SplitLinesOptions,
  more.SplitTextOptions,
  more.ReadLinesOptions,
  more.BatchCountOptions<string>,
  more.InterleaveOptions,
  more.MergeSortedOptions<Note, number>,
  more.PartitionOnceOptions,
  more.ZipLongestOptions<null>,
  more.CartesianProductOptions,
  more.NotSharedByAllOptions,
  more.SwitchOnFirstOptions,
  more.PullOptions,
  more.BatchMapOptions<string>,
  more.OrderedMapOptions,
  more.ConcurrentMapOptions<string>,
  more.LatestMapOptions<string>,
  more.ToAsyncIterableOptions,
  more.DeferIterableOptions,
  more.SortWithinOptions<Note, number>,
  more.ResequenceOptions,
  more.JoinSortedOptions<number>,
  more.TakeSmallestOptions<number>,
  more.TakeLargestOptions<number>,
  more.IntersectOptions,
  more.ExceptOptions,
];

// @ts-expect-error The check above can fail.
typeOf(numbers).is<string>(true);
// @ts-expect-error A string would be emitted letter by letter.
numbers.pipe(more.fallbackIfEmptyFactory(() => 'none'));
// @ts-expect-error The same, if it only may be a string.
numbers.pipe(more.fallbackIfEmptyFactory(() => (untyped ? 'none' : numbers)));
// @ts-expect-error A number is no input.
numbers.pipe(more.fallbackIfEmptyFactory(() => 0));
// @ts-expect-error Nor is nothing.
numbers.pipe(more.fallbackIfEmptyFactory(() => undefined));
// @ts-expect-error An object is no key without `compare`.
more.mergeSorted([failures], (event) => event);
// @ts-expect-error The others come in an array.
numbers.pipe(more.interleaveWith(strings));
// @ts-expect-error The source must emit inputs.
numbers.pipe(more.interleaveAll());
// @ts-expect-error No such option.
numbers.pipe(more.batchCount(2, { prefetch: 1 }));
// @ts-expect-error No such separator.
numbers.pipe(more.splitWhen(Boolean, { separator: 'keep' }));
// @ts-expect-error Numbers are not chunks.
numbers.pipe(more.splitLines());
// @ts-expect-error With no `fill`, a row may hold `undefined`.
export const rows: Observable<[number, string]> = more.zipLongest([numbers, strings]);
// @ts-expect-error An object is no key without `compare`.
failures.pipe(more.takeSmallest(3));
// @ts-expect-error A number is no input.
numbers.pipe(more.orderedMap((x) => x));
// @ts-expect-error Before any value there is no last one.
more.deferIterable<Note>(({ last }) => (last.time ? [] : notes));
// @ts-expect-error It needs a concurrency or a rate.
numbers.pipe(more.concurrentMap(async (x) => x));
// @ts-expect-error The input gives other values than those named.
more.pull<Note>(numbers);
// @ts-expect-error It takes an Observable.
more.toAsyncIterable(() => numbers);
// @ts-expect-error A string would be emitted letter by letter, whatever type is named.
strings.pipe(more.fallbackIfEmptyFactory<string>(() => 'none'));

// From TypeScript 5.5 on, which infers a type guard from a function's body. This must stay the file's last part.
typeOf(
  events.pipe(
    more.partitionOnce(
      (event) => event.kind === 'note',
      (_, no) => no,
    ),
  ),
).is<Failure>(true);
typeOf(more.partitionOnce(events, (event) => event.kind === 'failure')[1]).is<Note>(true);
typeOf(names.pipe(more.splitWhen((name) => name === null))).is<string[]>(true);

typeOf(
  events.pipe(more.orderedMap(async (event) => event.time, { key: (event) => event.kind, prefetch: 2 })),
).is<number>(true);
typeOf(numbers.pipe(more.concurrentMap(async (x) => x, { concurrency: 2, prefetch: 2 }))).is<number>(true);
typeOf(numbers.pipe(more.batchMap(2, async (batch) => batch, { prefetch: 1 }))).is<number[]>(true);
typeOf(from(more.toAsyncIterable(more.pull([1]), { prefetch: 1 }))).is<number>(true);
typeOf(
  numbers.pipe(more.inspectWhen(strings, (rows) => typeOf(from(rows)).is<more.OperatorRow>(true))),
).is<number>(true);
const forAnyValue: more.OrderedMapOptions = { concurrency: 2 };
typeOf(numbers.pipe(more.orderedMap(async (x) => x + 1, forAnyValue))).is<number>(true);
numbers.pipe(more.concurrentMap(async (x) => x.toFixed(), forAnyValue));
const forAnyWorker: more.ConcurrentMapOptions = { concurrency: 2 };
typeOf(numbers.pipe(more.orderedMap(async (x) => x + 1, forAnyWorker))).is<number>(true);
// @ts-expect-error latestMap pauses no source
numbers.pipe(more.latestMap(async (x) => x, { prefetch: 1 }));
