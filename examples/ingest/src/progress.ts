import { batchCount } from 'more-rxjs';
import { defer, filter, map, type OperatorFunction } from 'rxjs';
import { type Entry, isEvent } from './event';

const format = (number: number): string => Math.round(number).toLocaleString('en');

/** A line a second, while batches come: the rows so far, their rate, and how old the last one was when it was saved. */
export function progress(): OperatorFunction<Entry[], string> {
  return (batches$) =>
    defer(() => {
      let rows = 0;
      let since = performance.now();
      return batches$.pipe(
        map((batch) => batch.filter(isEvent)),
        filter((batch) => batch.length > 0),
        // Only the figures are gathered: a second's events could fill the heap.
        map((batch) => ({ size: batch.length, lag: Math.max(0, Date.now() - batch[batch.length - 1].time) })),
        batchCount(Infinity, { maxWait: 1000 }),
        map((saved) => {
          const added = saved.reduce((sum, { size }) => sum + size, 0);
          const rate = (added * 1000) / (performance.now() - since);
          rows += added;
          since = performance.now();
          return `rows ${format(rows)}, rate ${format(rate)}/s, lag ${format(saved[saved.length - 1].lag)} ms`;
        }),
      );
    });
}
