// Our own fan-outs keep pace with their slowest consumer, and never make a diamond hang.
import * as more from 'more-rxjs';
import {
  concatMap,
  defer,
  filter,
  identity,
  ignoreElements,
  lastValueFrom,
  map,
  merge,
  mergeMap,
  NEVER,
  of,
  Subject,
  switchMap,
  take,
  tap,
  toArray,
} from 'rxjs';
import { taking } from '../support/clock';
import { setUp, stuck } from '../support/flow';
import { settle, upTo, watch } from '../support/streams';

const { broadcast, mergeSorted, orderedMap, partitionOnce, pull, splitWindows } = more;

/** Long runs, so that one branch gets far ahead. */
const isEarly = (x) => x % 100 < 60;
const halvesOf = (all$) => [all$.pipe(filter(isEarly)), all$.pipe(filter((x) => !isEarly(x)))];

/** Each takes a function of two branches. */
const fanOuts = Object.entries({
  'partitionOnce with a selector': (select) => partitionOnce(isEarly, select),
  'partitionOnce with replay': (select) => partitionOnce(isEarly, select, { replay: 0 }),
  'partitionOnce as a pair': (select) => (source) =>
    source.pipe(
      partitionOnce(isEarly),
      mergeMap((pair) => select(...pair)),
    ),
  'partitionOnce with a source': (select) => (source) =>
    defer(() => select(...partitionOnce(source, isEarly))),
  broadcast: (select) => broadcast((all$) => select(...halvesOf(all$))),
  switchOnFirst: (select) => more.switchOnFirst((_, all$) => select(...halvesOf(all$))),
  splitWindows: (select) => (source) =>
    source.pipe(
      splitWindows(() => false),
      mergeMap((all$) => select(...halvesOf(all$))),
    ),
});

/** It starts when both branches are there. */
const late = (clock, input) => taking(clock, 1).pipe(switchMap(() => pull(input)));

describe.each(fanOuts)('%s', (name, fanOut) => {
  test.each([
    ['the first branch', (a$, b$) => merge(a$.pipe(stuck), b$), identity, 2],
    ['the second', (a$, b$) => merge(a$, b$.pipe(stuck)), identity, 62],
    ['what comes after both', merge, stuck, 2],
  ])('pauses its source for a consumer in %s', (_, select, after, read) => {
    const { clock, log, rows } = setUp();
    watch(late(clock, rows()).pipe(fanOut(select), after));
    clock.advance(1);
    expect(log.read).toBe(read);
  });

  describe.each([
    ['a merge', (inputs) => mergeSorted(inputs, identity)],
    [
      'a zip',
      (inputs) => more.zipLongest(inputs).pipe(concatMap((row) => row.filter((x) => x !== undefined))),
    ],
  ])('into %s', (_, combine) => {
    test.each([
      ['plain', identity],
      ['that are pulled', pull],
      ['with jobs that return streams', orderedMap((x) => new Set([x]))],
      [
        'with jobs that return pipelines',
        orderedMap((x) => pull([x]).pipe(map(identity)), { concurrency: 2 }),
      ],
    ])('does not hang, with branches %s', async (_, branch) => {
      const { clock, finish, write } = setUp();
      const diamond = fanOut((a$, b$) => combine([branch(a$), branch(b$)]));
      const values = await finish(
        late(clock, upTo(250)).pipe(diamond, more.batchMap(50, write), concatMap(identity)),
      );
      expect(values.sort((a, b) => a - b)).toEqual(upTo(250));
    });
  });

  if (!name.includes('source')) {
    test('is paused as a whole in an input that is ahead', () => {
      const { log, rows } = setUp();
      watch(mergeSorted([pull(rows()).pipe(fanOut(merge)), NEVER], identity));
      expect(log.read).toBe(2);
    });
  }

  test('goes on when the slow branch leaves', () => {
    const { clock, log, rows } = setUp();
    let slow;
    const select = (a$, b$) => ((slow = watch(a$.pipe(stuck))), b$.pipe(take(3)));
    watch(late(clock, rows()).pipe(fanOut(select), take(3)));
    clock.advance(1);
    slow.subscription.unsubscribe();
    expect(log.read).toBe(63);
  });

  test('stops the time limit of a branch that the other has paused', () => {
    const { clock } = setUp();
    const select = (a$, b$) =>
      merge(
        a$.pipe(more.batchCount(9, { maxIdle: 10, scheduler: clock })),
        b$.pipe(
          orderedMap((x) => taking(clock, 50, x)),
          ignoreElements(),
        ),
      );
    const seen = watch(late(clock, [1, 60, 2, 61, 3]).pipe(fanOut(select)));
    clock.advance(500);
    expect(seen.values).toEqual([[1, 2, 3]]);
  });

  test('but not one that comes after the consumer that is full', () => {
    const { clock } = setUp();
    const select = (a$, b$) => merge(a$, b$.pipe(stuck));
    const seen = watch(
      late(clock, [1, 60, 2]).pipe(fanOut(select), more.batchCount(9, { maxIdle: 10, scheduler: clock })),
    );
    clock.advance(11);
    expect(seen.values).toEqual([[1]]);
  });
});

test('a pipeline that is unsubscribed starts no further job in its other branches', async () => {
  const { log, rows } = setUp();
  const jobs = [];
  const both = broadcast((all$) => merge(all$.pipe(stuck), all$.pipe(tap((x) => jobs.push(x)))));
  watch(pull(rows()).pipe(both)).subscription.unsubscribe();
  await settle();
  expect([jobs, log.read]).toEqual([[0], 2]);
});

test('an endless source that one leaving branch lets loose gives the other time to leave too', async () => {
  const { log, rows } = setUp();
  const [all$, none$] = partitionOnce(pull(rows()), () => true);
  watch(merge(all$.pipe(stuck), none$)).subscription.unsubscribe();
  await settle();
  expect(log.read).toBeLessThanOrEqual(1002);
});

test('and goes on after that break if the other stays', async () => {
  const [first$, rest$] = partitionOnce(pull(upTo(3001)), (x) => x === 0);
  const [leaver, seen] = [watch(first$.pipe(stuck)), watch(rest$)];
  leaver.subscription.unsubscribe();
  expect(seen.values.length).toBeLessThanOrEqual(1000);
  await settle();
  expect([seen.values.length, seen.end]).toEqual([3000, 'complete']);
});

test('a branch that leads back into its own source does not wait for itself', () => {
  const { clock, write } = setUp();
  const again$ = taking(clock, 0).pipe(
    switchMap(() => odd$),
    orderedMap((x) => write(x).pipe(switchMap(() => pull([x * 10])))),
  );
  const [odd$, even$] = partitionOnce(merge(again$, late(clock, [1, 2, 3])), (x) => x % 2 === 1);
  const seen = watch(even$);
  clock.advance(500);
  expect(seen.values).toEqual([2, 10, 30]);
});

test('a row of diamonds is asked in linear time', () => {
  const { log, rows } = setUp();
  const diamonds = upTo(40).map(() => partitionOnce(isEarly, merge));
  watch(
    pull(rows()).pipe(
      ...diamonds,
      more.batchMap(10, () => NEVER),
    ),
  );
  expect(log.read).toBe(21);
});

describe('a job that reads a window never pauses the source that fills it', () => {
  const windows = splitWindows((x) => x % 3 === 0, { separator: 'start' });
  const saving = (write) => (rows$) => rows$.pipe(toArray(), concatMap(write));

  describe.each([[1], [2]])('with a concurrency of %i', (concurrency) => {
    test.each([
      ['as it is', identity, saving],
      [
        'inside an object',
        (rows$) => ({ rows$ }),
        (write) =>
          ({ rows$ }) =>
            saving(write)(rows$),
      ],
      [
        'after an await',
        (rows$) => ({ rows$ }),
        (write) =>
          async ({ rows$ }) => (await settle(), lastValueFrom(saving(write)(rows$))),
      ],
      [
        'value by value',
        (rows$) => ({ rows$ }),
        (write) =>
          ({ rows$ }) =>
            rows$.pipe(orderedMap(write), toArray()),
      ],
    ])('%s', async (_, wrap, jobOf) => {
      const { clock, log, rows, write } = setUp();
      const seen = watch(
        pull(rows()).pipe(windows, map(wrap), orderedMap(jobOf(write), { concurrency }), take(4)),
      );
      for (let step = 0; step < 60 && seen.end === 'open'; step++)
        [await settle(), clock.advance(50)].forEach(identity);
      expect([seen.values.join(' '), seen.end]).toEqual(['0,1,2 3,4,5 6,7,8 9,10,11', 'complete']);
      expect(log.read).toBeLessThanOrEqual(3 * (4 + concurrency) + 2);
    });
  });

  test('nor does one that reads an output of partitionOnce', async () => {
    const pairs = pull(upTo(200)).pipe(
      partitionOnce(isEarly),
      orderedMap((pair) => merge(...pair)),
    );
    expect(await setUp().finish(pairs)).toEqual(upTo(200));
  });

  test('nor a window that is ahead in interleaveAll', async () => {
    expect(await setUp().finish(pull(upTo(6)).pipe(windows, more.interleaveAll()))).toEqual([
      0, 3, 1, 4, 2, 5,
    ]);
  });

  test('but a window that waits for its job does', () => {
    const source = new Subject();
    const { log, rows } = setUp();
    watch(
      merge(of(0), source, pull(rows())).pipe(
        windows,
        map((rows$) => ({ rows$ })),
        stuck,
      ),
    );
    expect(log.read).toBe(1);
  });
});
