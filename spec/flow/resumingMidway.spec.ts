// A pause may end while an operator is running. The source must not then pour into that operator's queue.
import { batchCount, concurrentMap, orderedMap, partitionOnce, pull } from 'more-rxjs';
import * as more from 'more-rxjs';
import { merge, mergeMap, NEVER, of, Subject, take, tap } from 'rxjs';
import { createProbe } from '../support/probe';
import { awaited, upTo, watch } from '../support/streams';

const echo = async (value) => value;

/** 200,000 rows, and a count of those that have been read. */
function table() {
  const rows = {
    read: 0,
    *[Symbol.iterator]() {
      while (rows.read < 200_000) yield rows.read++;
    },
  };
  return rows;
}

describe('the source is not read whole', () => {
  test('when the subscriber pushes one value back', async () => {
    const [rows, again$] = [table(), new Subject()];
    await awaited(
      merge(again$, pull(rows)).pipe(
        concurrentMap(echo, { concurrency: 8 }),
        tap((row) => row === 20 && again$.next(-1)),
      ),
      100,
    );
    expect(rows.read).toBeLessThanOrEqual(109);
  });

  test('when one half of partitionOnce has an async look-up', async () => {
    const rows = table();
    await awaited(
      pull(rows).pipe(
        partitionOnce(
          (row) => row % 2 === 0,
          (some$, rest$) => merge(some$.pipe(orderedMap(echo, { concurrency: 4 })), rest$),
        ),
        orderedMap(echo, { concurrency: 4 }),
      ),
      100,
    );
    expect(rows.read).toBeLessThanOrEqual(100 + 4 + 4 + 1);
  });

  describe('when a pause is lifted by the subscriber of', () => {
    test.each([
      ['batchCount', () => batchCount(10, { flushOn: of(0) })],
      ['splitWhen', () => more.splitWhen(() => true, { separator: 'end' })],
      [
        'partitionOnce',
        () =>
          partitionOnce(
            () => true,
            (all$) => all$,
          ),
      ],
      ['fallbackIfEmptyFactory', () => more.fallbackIfEmptyFactory(() => NEVER)],
      ['concurrentMap', () => concurrentMap((value) => [value], { concurrency: 1 })],
      ['pull', () => (source) => pull(source)],
      ['interleaveWith', () => more.interleaveWith([])],
    ])('%s', (_, operator) => {
      const [rows, probe, first$] = [table(), createProbe(), new Subject()];
      const pause = probe.pause();
      const consumer = watch(
        merge(first$, pull(rows).pipe(probe.pauses)).pipe(
          operator(),
          tap(() => pause.unsubscribe()),
          orderedMap(() => NEVER),
        ),
      );
      for (let i = 0; i < 10; i++) first$.next(-1);
      expect(rows.read).toBe(2);

      // With nothing to pause it, it goes on to the end.
      const second = probe.pause();
      consumer.subscription.unsubscribe();
      const all = watch(
        merge(first$, pull(upTo(30)).pipe(probe.pauses)).pipe(
          operator(),
          tap(() => second.unsubscribe()),
          mergeMap((x) => [x].flat()),
        ),
      );
      for (let i = 0; i < 10; i++) first$.next(-1);
      expect(all.values).toHaveLength(40);
    });
  });

  test('when the subscriber of a flushed batch lifts a pause', () => {
    const [rows, probe, flushOn] = [table(), createProbe(), new Subject()];
    let pause;
    watch(
      pull(rows).pipe(
        probe.pauses,
        tap((row) => row === 4 && (pause = probe.pause())),
        batchCount(10, { flushOn }),
        tap(() => pause.unsubscribe()),
        orderedMap(() => NEVER),
      ),
    );
    flushOn.next();
    expect(rows.read).toBe(7);
  });

  test('when the source that wakes up subscribes to others', () => {
    const [rows, probe, first$] = [table(), createProbe(), new Subject()];
    const pause = probe.pause();
    watch(
      merge(
        first$,
        pull([rows]).pipe(
          mergeMap((inner) => pull(inner)),
          probe.pauses,
        ),
      ).pipe(
        batchCount(1),
        tap(() => pause.unsubscribe()),
        orderedMap(() => NEVER, { concurrency: 5 }),
      ),
    );
    first$.next(-1);
    expect(rows.read).toBe(5);
  });

  test('when a late subscriber to an output of partitionOnce lifts a pause', () => {
    const [rows, probe] = [table(), createProbe()];
    const pause = probe.pause();
    const [all$, none$] = partitionOnce(merge(of(-1), pull(rows).pipe(probe.pauses)), () => true);
    watch(none$);
    watch(
      all$.pipe(
        tap(() => pause.unsubscribe()),
        orderedMap(() => NEVER),
      ),
    );
    expect(rows.read).toBe(2);
  });

  test('and it goes on for its other subscribers if that operator is left meanwhile', () => {
    const [probe, first$, shared$] = [createProbe(), new Subject(), new Subject()];
    const pause = probe.pause();
    const other = watch(pull([1, 2, 3]).pipe(probe.pauses, tap(shared$)));
    watch(
      merge(first$, shared$).pipe(
        batchCount(1),
        tap(() => pause.unsubscribe()),
        take(1),
      ),
    );
    first$.next(0);
    expect(other).toMatchObject({ values: [1, 2, 3], end: 'complete' });
  });
});
