import { batchCount, partitionOnce, pull } from 'more-rxjs';
import * as more from 'more-rxjs';
import { mergeAll, of, range, Subject } from 'rxjs';
import { createProbe } from '../support/probe';
import { watch } from '../support/streams';

describe('pushing back', () => {
  test('a source that nothing pauses has given all its values when subscribe returns', () => {
    const [probe, source] = [createProbe(), new Subject()];
    const seen = watch(
      source.pipe(batchCount(1)),
      ([value]) => value === 0 && pull([1, 2, 3]).subscribe(source),
    );
    const pause = probe.pause();
    watch(pull([0]).pipe(probe.here), (value) => source.next(value));
    pause.unsubscribe();
    expect(seen).toMatchObject({ values: [[0], [1], [2], [3]], end: 'complete' });
  });

  /** Pushes values back from inside the subscriber, until `count` wait or the source is left. */
  function pushBack(count, operator) {
    const sources$ = new Subject();
    let isFirst = true;
    const seen = { count: 0, end: 'open' };
    sources$.pipe(mergeAll(), operator).subscribe({
      next() {
        seen.count++;
        if (!isFirst) return;
        isFirst = false;
        sources$.next(range(0, count));
      },
      error: (error) => (seen.end = error),
    });
    sources$.next(of(0, 0));
    return seen;
  }
  const split = (maxBuffer) => more.splitWhen(() => true, { separator: 'end', maxBuffer });

  test('without end is a BufferLimitError, past 1,000,000 values or a larger maxBuffer', () => {
    const { end } = pushBack(Infinity, batchCount(1));
    expect(end).toBeInstanceOf(more.BufferLimitError);
    expect(end.message).toBe(
      'batchCount: maxBuffer of 1000000 exceeded while waiting for the subscriber, which pushes values back',
    );
    expect(pushBack(Infinity, split(1_000_001)).end.limit).toBe(1_000_001);
  });

  test('is not limited by a smaller maxBuffer', () => {
    expect(pushBack(100, split(5))).toEqual({ count: 102, end: 'open' });
  });

  test('without end is an error too for a subscriber that partitionOnce replays to', () => {
    const sources$ = new Subject();
    const [all$, none$] = partitionOnce(sources$.pipe(mergeAll()), () => true, { replay: 1 });
    watch(none$);
    sources$.next([0]);
    let end;
    all$.subscribe({ next: () => sources$.next(range(0, Infinity)), error: (error) => (end = error) });
    expect(end).toMatchObject({ name: 'BufferLimitError', limit: 1_000_000 });
  });
});
