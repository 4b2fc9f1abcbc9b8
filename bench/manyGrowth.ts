// How the time grows with the number of groups or sources. Each job has ten times the values as well.
import * as more from 'more-rxjs';
import {
  groupBy,
  identity,
  merge,
  mergeMap,
  noop,
  type Observable,
  range,
  Subject,
  Subscription,
} from 'rxjs';
import { alternate, consume, printTable, random, upTo } from './measure';

const echo = async <T>(value: T): Promise<T> => value;

/** A scheduler that is moved by hand. RxJS's virtual one sorts all its timers whenever one is set. */
function handScheduler(): more.InterleaveOptions['scheduler'] & { started: number; tick(): void } {
  let time = 0;
  const timers = new Map<() => void, number>();
  return {
    started: 0,
    now: () => time,
    schedule(work: () => void, delay = 0) {
      const job = (): void => work();
      this.started++;
      timers.set(job, time + delay);
      return new Subscription(() => timers.delete(job));
    },
    tick() {
      time++;
      for (const [job, due] of timers) if (due <= time && timers.delete(job)) job();
    },
  } as ReturnType<typeof handScheduler>;
}

/** Ten values for each group, one in each millisecond, to groups at random. */
function idleGroups(groups: number): Promise<void> {
  const [scheduler, source, pick] = [handScheduler(), new Subject<number>(), random(6)];
  const fair$ = source.pipe(
    groupBy((group) => group),
    more.interleaveAll({ maxIdle: 0, scheduler }),
  );
  return consume(fair$, noop, () => {
    for (let i = 0; i < groups * 10; i++) {
      source.next(Math.floor(pick() * groups));
      scheduler.tick();
    }
    source.complete();
  });
}

const throughThreeConsumers = (sources: number): Promise<void> => {
  const stage = more.orderedMap(echo<number>);
  return consume(merge(...upTo(sources).map(() => more.pull(upTo(10)))).pipe(stage, stage, stage), noop);
};

/** `wrap` may make each group a source, so that its time limit stands still during a pause. */
const intoTimedGroups = (wrap: (group: Observable<number>) => Observable<number>) => (groups: number) => {
  const pick = random(7);
  const pulls = upTo(20).map(() => more.pull(upTo(groups).map(() => Math.floor(pick() * groups))));
  const batches$ = merge(...pulls).pipe(
    groupBy((group) => group),
    mergeMap((group) => wrap(group).pipe(more.batchCount(3, { maxWait: 60_000 }))),
    more.orderedMap(echo),
  );
  return consume(batches$, noop);
};

/** Ten values for each key, and all the keys' batches open at once. */
const manyKeys = (shape: (keys: number) => more.BatchByTimeOptions) => (keys: number) => {
  const counting = {
    key: (time: number) => time % keys,
    seed: () => 0,
    reduce: (count: number) => count + 1,
  };
  return consume(
    range(0, 10 * keys).pipe(more.batchByTime((time) => time, { ...shape(keys), ...counting })),
    noop,
  );
};

/** Twenty keys, each with a value every two seconds, and a silence after each round. `lag` grows with the rounds. */
const idleSessions = (gap: number) => (rounds: number) => {
  const [scheduler, source] = [handScheduler(), new Subject<number>()];
  const options = { gap, lag: rounds * 910, maxIdle: 1, key: (time: number) => time % 20, scheduler };
  return consume(source.pipe(more.batchByTime((time) => time, options)), noop, () => {
    for (let round = 0; round < rounds; round++) {
      for (let key = 0; key < 20; key++) source.next(round * 2000 + key);
      scheduler.tick();
    }
    source.complete();
  });
};

/** The job, its smaller size, and the ratio that we aim for. */
const jobs: [string, (size: number) => Promise<void>, number, number][] = [
  ['`batchByTime` with `duration`, by keys', manyKeys((keys) => ({ duration: 5 * keys })), 5000, 15],
  ['`batchByTime` with `gap`, by keys', manyKeys((keys) => ({ gap: 2 * keys })), 5000, 15],
  ['`batchByTime` with a long `gap`, `lag` and `maxIdle`, by rounds', idleSessions(1e9), 500, 20],
  ['the same with a `gap` of 2,500', idleSessions(2500), 500, 20],
  ['`groupBy`, `interleaveAll({ maxIdle: 0 })`, by groups', idleGroups, 500, 20],
  ['`merge` of `pull`s through three consumers, by sources', throughThreeConsumers, 150, 20],
  [
    '`merge` of 20 `pull`s into groups with `batchCount({ maxWait })`, by groups',
    intoTimedGroups(identity),
    100,
    20,
  ],
  ['the same with `pull` of each group', intoTimedGroups(more.pull), 100, 20],
];

async function timersPerValue(): Promise<number> {
  const [scheduler, inputs, count] = [handScheduler(), upTo(600).map(() => new Subject<number>()), 6000];
  await consume(more.interleave(inputs, { maxIdle: 60_000, scheduler }), noop, () => {
    for (let i = 0; i < count; i++) {
      inputs[(i ^ 1) % inputs.length].next(i);
      scheduler.tick();
    }
    for (const input of inputs) input.complete();
  });
  return scheduler.started / count;
}

export async function byGroupsAndSources(): Promise<void> {
  const rows: string[][] = [];
  for (const [name, job, size, target] of jobs) {
    const [small, large] = await alternate([() => job(size), () => job(10 * size)], 7);
    const ratio = large / small;
    rows.push([
      name,
      `${size}`,
      large.toFixed(0),
      `${ratio.toFixed(1)}${ratio > target ? ' (short)' : ''}`,
      `${target}`,
    ]);
  }
  printTable('Time for ten times the size', ['job', 'size', 'ms at ten times', 'ratio', 'target'], rows);
  const timers = (await timersPerValue()).toFixed(1);
  printTable(
    'Timers',
    ['job', 'for each value'],
    [['`interleave` of 600 Subjects with `maxIdle`, out of turn', timers]],
  );
}
