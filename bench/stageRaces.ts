// Pipelines of several stages.
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { orderedMap, pull } from 'more-rxjs';
import { consume, upTo } from './measure';
import { drain, type Race } from './race';

function threeStages(
  values: number[],
  job: (value: number) => Promise<number>,
  concurrency: number,
): Pick<Race, 'peerName' | 'ours' | 'peer'> {
  return {
    peerName: "A chain of Node's `readable.map`",
    ours(sink) {
      const stage = orderedMap(job, { concurrency, prefetch: concurrency });
      return consume(pull(values).pipe(stage, stage, stage), sink);
    },
    peer: drain(() =>
      Readable.from(values).map(job, { concurrency }).map(job, { concurrency }).map(job, { concurrency }),
    ),
  };
}

export function stageRaces(): Race[] {
  const slow = (value: number): Promise<number> => sleep(5, value + 1);
  return [
    {
      job: 'Three stages of 5 ms, one at a time, with `prefetch`, 100 values',
      target: 0.95,
      rounds: 5,
      ...threeStages(upTo(100), slow, 1),
    },
    {
      job: 'Three stages of 5 ms, 8 at a time, with `prefetch`, 800 values',
      target: 0.95,
      rounds: 5,
      ...threeStages(upTo(800), slow, 8),
    },
    {
      job: 'Three instant stages, 8 at a time, with `prefetch`, 50,000 values',
      target: 3,
      rounds: 9,
      ...threeStages(upTo(50_000), async (value) => value + 1, 8),
    },
  ];
}
