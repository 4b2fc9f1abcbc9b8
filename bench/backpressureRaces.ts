import { Chunk, Effect, Order, Stream } from 'effect';
import { batchMap, concurrentMap, mergeSorted, orderedMap, pull, toAsyncIterable } from 'more-rxjs';
import pMap, { pMapIterable } from 'p-map';
import { bufferCount, concatMap, from, groupBy, identity, map, mergeMap } from 'rxjs';
import { eachValueFrom } from 'rxjs-for-await';
import { consume, upTo } from './measure';
import { COUNT, floorOf, type Race, run, type Runner } from './race';

const iterating =
  (open: () => AsyncIterable<unknown>): Runner =>
  async (sink) => {
    for await (const value of open()) sink(value);
  };

async function* counting(first: number, step: number, end: number): AsyncGenerator<number> {
  for (let value = first; value < end; value += step) yield value;
}

const fourGenerators = (total: number): AsyncGenerator<number>[] =>
  upTo(4).map((first) => counting(first, 4, total));

/** Stands in for a write. Its result shows that the batch was whole and in order. */
const write = async (batch: readonly number[]): Promise<string> =>
  `${batch[0]} ${batch.at(-1)} ${batch.length}`;

function sinkRaces(): Race[] {
  const source = from(upTo(COUNT));
  const waiting = from(upTo(100_000));
  const double = async (x: number): Promise<number> => x * 2;
  return [
    {
      job: '`batchMap(100, async)`',
      peerName: '`bufferCount` + `concatMap`',
      target: 1.5,
      ours: run(source.pipe(batchMap(100, write))),
      peer: run(source.pipe(bufferCount(100), concatMap(write))),
      floor: floorOf(source),
    },
    {
      job: '`pull` + `orderedMap(async)`, concurrency 8, 100,000 values',
      peerName: "p-map's `pMapIterable`",
      target: 1.2,
      ours(sink) {
        return consume(pull(counting(0, 1, 100_000)).pipe(orderedMap(double, { concurrency: 8 })), sink);
      },
      peer: iterating(() => pMapIterable(counting(0, 1, 100_000), double, { concurrency: 8 })),
    },
    {
      job: '`pull` + `orderedMap(async)`, one at a time, 100,000 values',
      peerName: "p-map's `pMapIterable`",
      target: 1.2,
      ours: (sink) => consume(pull(counting(0, 1, 100_000)).pipe(orderedMap(double)), sink),
      peer: iterating(() => pMapIterable(counting(0, 1, 100_000), double, { concurrency: 1 })),
    },
    {
      job: '`toAsyncIterable`, 100,000 values waiting',
      peerName: 'rxjs-for-await',
      target: 5,
      rounds: 5,
      ours: iterating(() => toAsyncIterable(waiting)),
      peer: iterating(() => eachValueFrom(waiting)),
    },
  ];
}

/** 200,000 calls of an async function that resolves at once. */
function workerRaces(): Race[] {
  const values = upTo(200_000);
  const double = async (x: number): Promise<number> => x * 2;
  const key = (x: number): number => x % 1000;
  const pulled =
    (options: { concurrency: number; key?: typeof key }): Runner =>
    (sink) => {
      return consume(pull(values).pipe(concurrentMap(double, options)), sink);
    };
  const job = '`pull` + `concurrentMap(async)`, concurrency 8, 200,000 values';
  return [
    {
      job,
      peerName: '`from` + `mergeMap(f, 8)`',
      target: 15,
      rounds: 3,
      ours: pulled({ concurrency: 8 }),
      peer: run(from(values).pipe(mergeMap(double, 8))),
    },
    {
      job,
      peerName: 'p-map',
      target: 1.5,
      ours: pulled({ concurrency: 8 }),
      peer: async (sink) =>
        (await pMap(values, double, { concurrency: 8 })).forEach((result) => sink(result)),
    },
    {
      job: '`pull` + `concurrentMap(async)`, 1,000 keys, concurrency 64, 200,000 values',
      peerName: '`groupBy` + `mergeMap` + `concatMap`',
      target: 2,
      rounds: 9,
      ours: pulled({ concurrency: 64, key }),
      peer: run(from(values).pipe(groupBy(key), mergeMap(concatMap(double)))),
    },
  ];
}

function inEffect(inputs: AsyncIterable<number>[], sink: (value: unknown) => void): Promise<void> {
  const pipeline = inputs
    .map((input) => Stream.fromAsyncIterable(input, identity).pipe(Stream.map((x) => [x, x] as const)))
    .reduce((merged, other) =>
      Stream.zipAllSortedByKeyWith(merged, {
        other,
        order: Order.number,
        onSelf: identity,
        onOther: identity,
        onBoth: identity,
      }),
    )
    .pipe(
      Stream.map(([, x]) => x),
      Stream.grouped(100),
      Stream.mapEffect((batch) => Effect.promise(() => write(Chunk.toReadonlyArray(batch)))),
      Stream.runForEach((result) => Effect.sync(() => sink(result))),
    );
  return Effect.runPromise(pipeline);
}

function pipelineRaces(): Race[] {
  const lists = upTo(16).map((first) => upTo(COUNT / 16).map((i) => first + 16 * i));
  const parse = map((time: number) => ({ time }));
  return [
    {
      job: 'A merge of 16 piped inputs, `pull` + `map`',
      peerName: 'The same with `from`, which cannot pause',
      target: 0.9,
      ours: run(
        mergeSorted(
          lists.map((list) => pull(list).pipe(parse)),
          ({ time }) => time,
        ),
      ),
      peer: run(
        mergeSorted(
          lists.map((list) => from(list).pipe(parse)),
          ({ time }) => time,
        ),
      ),
    },
    {
      job: 'Four async generators, merged with `maxIdle`, into `batchMap`, 20,000 values',
      peerName: 'Effect 3: `zipAllSortedByKeyWith`, `grouped`, `mapEffect`',
      target: 20,
      rounds: 5,
      ours(sink) {
        const merged = mergeSorted(fourGenerators(20_000), identity, { maxIdle: 200 });
        return consume(merged.pipe(batchMap(100, write)), sink);
      },
      peer: (sink) => inEffect(fourGenerators(20_000), sink),
    },
    {
      job: 'A merge of four async generators with `maxIdle`, 200,000 values',
      peerName: 'The same merge without it',
      target: 0.7,
      ours: (sink) => consume(mergeSorted(fourGenerators(200_000), identity, { maxIdle: 200 }), sink),
      peer: (sink) => consume(mergeSorted(fourGenerators(200_000), identity), sink),
    },
  ];
}

export function backpressureRaces(): Race[] {
  return [...sinkRaces(), ...workerRaces(), ...pipelineRaces()];
}
