import * as more from 'more-rxjs';
import { EMPTY, from, map, merge, mergeAll, noop, type Observable, of, range, scan } from 'rxjs';
import { consume, upTo } from './measure';

/** Runs every operator on several kinds of value and input, so that shared call sites are as mixed as in an app. */
export async function warmUp(): Promise<void> {
  const numbers = range(0, 2000);
  const kinds: Observable<unknown>[] = [
    numbers,
    numbers.pipe(map(String)),
    numbers.pipe(map((n) => ({ n }))),
  ];
  const everyTenth = (_: unknown, index: number): boolean => index % 10 === 0;
  const array = upTo(2000);
  async function* later(): AsyncGenerator<number> {
    yield* array;
  }

  for (let round = 0; round < 10; round++) {
    const streams = kinds.flatMap((source): Observable<unknown>[] => [
      source.pipe(more.batchCount(7, { maxWait: 50 })),
      source.pipe(more.batchCount(7, { maxWeight: 5, weight: () => 1 })),
      source.pipe(more.batchByTime(() => 0, { gap: 5, key: String, lag: 1 })),
      source.pipe(more.batchByTime(() => 0, { duration: 5 })),
      source.pipe(more.splitWhen(everyTenth, { separator: 'end' })),
      source.pipe(more.splitWindows(everyTenth), mergeAll()),
      source.pipe(more.splitBetween((a, b) => a === b)),
      source.pipe(more.splitAt([10, 100])),
      source.pipe(more.partitionOnce(everyTenth, (a, b) => merge(a, b))),
      source.pipe(more.switchOnFirst((_, all) => all)),
      EMPTY.pipe(more.fallbackIfEmptyFactory(() => source)),
      source.pipe(more.interleaveWith([array, new Set(array)], { maxWait: 50 })),
      source.pipe(more.zipLongestWith([array])),
      source.pipe(scan((count: number) => count + 1, 0)),
      more.cartesianProduct([source, [1, 2]]),
      source.pipe(more.batchMap(7, async (batch) => batch, { concurrency: 2 })),
      source.pipe(more.orderedMap((value) => of(value))),
      source.pipe(more.concurrentMap(async (value) => value, { concurrency: 4, key: String })),
      source.pipe(more.latestMap(async (value) => value)),
      source.pipe(more.takeLargest(5, String)),
      source.pipe(more.tagFirstLast()),
      source.pipe(more.except(array)),
      of(source, array).pipe(more.notSharedByAll()),
    ]);
    streams.push(
      more.mergeSorted([numbers, array, new Set(array), later()], (x) => x),
      more.mergeSorted([numbers, array], (x) => String(x).padStart(4)),
      more.mergeSorted([numbers, array], (x) => new Date(-x), { descending: true }),
      more.mergeSorted([numbers, array], (x) => [x], { compare: (a, b) => a[0] - b[0], maxWait: 50 }),
      more.joinSorted([numbers, array], (x) => x),
      more.pull(more.toAsyncIterable(numbers.pipe(more.sortWithin((x) => x ^ 3, { size: 5 })))),
      from(array).pipe(
        map((x) => `${x},\r\n`),
        more.splitLines(),
        more.splitText(','),
      ),
    );
    for (const stream of streams) await consume(stream, noop);
  }
}
