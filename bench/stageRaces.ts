// Pipelines of several stages.
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { batchCount, createValve, orderedMap, pull } from 'more-rxjs';
import { groupBy, mergeMap } from 'rxjs';
import { consume, upTo } from './measure';
import { drain, type Race, type Runner } from './race';

function threeStages(
  values: number[],
  job: (value: number) => Promise<number>,
  concurrency: number,
): Pick<Race, 'peerName' | 'ours' | 'peer'> {
  return {
    peerName: "A chain of Node's `readable.map`",
    ours(sink) {
      const valve = createValve();
      const stage = orderedMap(job, { concurrency, prefetch: concurrency, valve });
      return consume(pull(values, { valve }).pipe(stage, stage, stage), sink);
    },
    peer: drain(() =>
      Readable.from(values).map(job, { concurrency }).map(job, { concurrency }).map(job, { concurrency }),
    ),
  };
}

/** 4,000 open batches, each with a time limit, while the consumer closes and opens the valve for every batch. */
function groups(limitsStandStill: boolean): Runner {
  const values = upTo(200_000);
  return (sink) => {
    const valve = createValve();
    const batches$ = pull(values, { valve }).pipe(
      groupBy((value) => value % 4000),
      mergeMap(batchCount(10, { maxWait: 60_000, valve: limitsStandStill ? valve : undefined })),
      orderedMap(async (batch) => batch[0], { valve }),
    );
    return consume(batches$, sink);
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
    {
      job: '`batchCount` with `maxWait` and a valve on each of 4,000 groups, then a consumer, 200,000 values',
      peerName: 'The same with no valve on `batchCount`',
      target: 0.33,
      rounds: 9,
      ours: groups(true),
      peer: groups(false),
    },
  ];
}
