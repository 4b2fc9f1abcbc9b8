import { Readable } from 'node:stream';
import mergeKSortedArrays from 'merge-k-sorted-arrays';
import {
  batchByTime,
  batchCount,
  splitBetween,
  interleave,
  mergeSorted,
  partitionOnce,
  splitWhen,
  takeSmallest,
} from 'more-rxjs';
import multiSort from 'multi-sort-stream';
import {
  buffer,
  bufferCount,
  bufferTime,
  connect,
  filter,
  from,
  groupBy,
  map,
  merge,
  mergeAll,
  mergeMap,
  type Observable,
  partition,
  Subject,
  toArray,
  zip,
} from 'rxjs';
import { consume, random, upTo } from './measure';
import { COUNT, drain, floorOf, type Race, run, type Runner } from './race';
import { tournament } from './tournament';

interface Event {
  time: number;
}

/** Like parsed logs: each input has its own rising times, with random gaps, so none has a long run. No two are equal. */
function sortedEvents(inputs: number, total: number): Event[][] {
  const pick = random(1);
  return upTo(inputs).map((input) => {
    let time = input;
    return upTo(total / inputs).map(() => ({ time: (time += inputs * Math.ceil(pick() * 100)) }));
  });
}

function singleSourceRaces(): Race[] {
  const source = from(upTo(COUNT));
  const floor = floorOf(source);
  const isSeparator = (x: number): boolean => x % 50 === 49;
  const isEven = (x: number): boolean => x % 2 === 0;
  return [
    {
      job: '`batchCount(100)`',
      peerName: '`bufferCount(100)`',
      target: 2,
      ours: run(source.pipe(batchCount(100))),
      peer: run(source.pipe(bufferCount(100))),
      floor,
    },
    {
      job: '`batchCount(1000, { maxWait })`',
      peerName: '`bufferTime(t, null, 1000)` without its empty batches',
      target: 2,
      ours: run(source.pipe(batchCount(1000, { maxWait: 100 }))),
      peer: run(
        source.pipe(
          bufferTime(100, null, 1000),
          filter((batch) => batch.length > 0),
        ),
      ),
      floor,
    },
    {
      job: '`splitWhen`, one separator in 50',
      peerName: '`connect` + `filter` + `buffer`',
      target: 4,
      ours: run(source.pipe(splitWhen(isSeparator))),
      peer: run(
        source.pipe(
          connect((all) =>
            all.pipe(
              filter((x) => !isSeparator(x)),
              buffer(all.pipe(filter(isSeparator))),
            ),
          ),
        ),
      ),
      floor,
    },
    {
      job: '`partitionOnce`, outputs merged',
      peerName: '`connect` + `partition`',
      target: 2,
      ours: run(source.pipe(partitionOnce(isEven, (even, odd) => merge(even, odd)))),
      peer: run(source.pipe(connect((all) => merge(...partition(all, isEven))))),
      floor,
    },
  ];
}

/** Eight Subjects emit rising numbers in turn. */
const inStep =
  (combine: (inputs: Observable<number>[]) => Observable<number>): Runner =>
  (sink) => {
    const subjects = upTo(8).map(() => new Subject<number>());
    return consume(combine(subjects), sink, () => {
      for (let i = 0; i < COUNT; i++) subjects[i % 8].next(i);
      for (const subject of subjects) subject.complete();
    });
  };

function interleaveRaces(): Race[] {
  const four = upTo(4).map((input) => from(upTo(50_000).map((i) => i * 4 + input)));
  return [
    {
      job: '`interleave`, 8 Subjects in step',
      peerName: '`zip` + `mergeAll`',
      target: 1.5,
      ours: inStep((inputs) => interleave(inputs)),
      peer: inStep((inputs) => zip(inputs).pipe(mergeAll())),
      floor: inStep((inputs) => merge(...inputs).pipe(filter(() => true))),
    },
    {
      job: '`interleave`, 4 synchronous Observables of 50,000',
      peerName: '`zip` + `mergeAll`',
      target: 20,
      ours: run(interleave(four)),
      peer: run(zip(four).pipe(mergeAll())),
      floor: floorOf(merge(...four)),
    },
  ];
}

function mergeRaces(): Race[] {
  const timeOf = (event: Event): number => event.time;
  const byTime = (a: Event, b: Event): number => a.time - b.time;
  const arrays = sortedEvents(16, COUNT);
  const ours = run(mergeSorted(arrays, timeOf));
  const floor = run(tournament(arrays, timeOf));
  const streamed = sortedEvents(16, 100_000);
  const streams = (): Readable[] => streamed.map((events) => Readable.from(events));
  return [
    {
      job: '`mergeSorted`, 16 arrays of objects',
      peerName: '`merge` + `toArray` + `sort`',
      target: 3,
      ours,
      peer: run(
        merge(...arrays).pipe(
          toArray(),
          mergeMap((all) => all.sort(byTime)),
        ),
      ),
      floor,
    },
    {
      job: '`mergeSorted`, 16 arrays of objects',
      peerName: 'A hand-written tournament loop, which is its floor',
      target: 0.67,
      ours,
      peer: floor,
    },
    {
      job: '`mergeSorted`, 16 arrays of objects',
      peerName: 'merge-k-sorted-arrays',
      target: 1.5,
      ours,
      peer: (sink) => mergeKSortedArrays(arrays, { comparator: byTime }).forEach((event) => sink(event)),
      floor,
    },
    {
      job: '`mergeSorted`, 8 Subjects in step',
      peerName: '`merge`, which orders nothing',
      target: 0.4,
      ours: inStep((inputs) => mergeSorted(inputs, (x) => x)),
      peer: inStep((inputs) => merge(...inputs)),
    },
    {
      job: '`mergeSorted`, 16 Node object streams, 100,000 values',
      peerName: 'multi-sort-stream',
      target: 1,
      ours: (sink) => consume(mergeSorted(streams(), timeOf), sink),
      peer: drain(() => multiSort(streams(), byTime)),
      floor: (sink) => floorOf(merge(...streams()))(sink),
    },
  ];
}

function eventTimeRace(): Race {
  const source = from(upTo(COUNT).map((i) => ({ time: i * 10, key: i % 100 })));
  const minuteOf = ({ time }: Event): number => time - (time % 60_000);
  const line = (key: number, start: number, total: number): string => `${start} ${key} ${total}`;
  return {
    job: '`batchByTime`, counts for each minute of 100 keys',
    peerName: '`groupBy` + `splitBetween` + `map`',
    target: 1.5,
    ours: run(
      source.pipe(
        batchByTime(({ time }) => time, {
          duration: 60_000,
          key: ({ key }) => key,
          seed: () => 0,
          reduce: (count) => count + 1,
        }),
        map(({ key, start, total }) => line(key, start, total)),
      ),
    ),
    peer: run(
      source.pipe(
        groupBy(({ key }) => key),
        mergeMap((group$) =>
          group$.pipe(
            splitBetween((a, b) => minuteOf(a) !== minuteOf(b)),
            map((events) => line(group$.key, minuteOf(events[0]), events.length)),
          ),
        ),
      ),
    ),
    floor: floorOf(source),
  };
}

function rankingRace(): Race {
  const pick = random(4);
  const source = from(upTo(COUNT).map(pick));
  return {
    job: '`takeSmallest(100)`',
    peerName: '`toArray` + `sort`',
    target: 10,
    rounds: 9,
    ours: run(source.pipe(takeSmallest(100))),
    peer: run(
      source.pipe(
        toArray(),
        mergeMap((all) => all.sort((a, b) => a - b).slice(0, 100)),
      ),
    ),
    floor: floorOf(source),
  };
}

export function operatorRaces(): Race[] {
  return [...singleSourceRaces(), ...interleaveRaces(), ...mergeRaces(), eventTimeRace(), rankingRace()];
}
