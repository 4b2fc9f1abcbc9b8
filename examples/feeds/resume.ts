import {
  batchByTime,
  type BatchByTimeOptions,
  orderedMap,
  pull,
  type TimeBatch,
} from 'more-rxjs';
import { defer, type Observable, takeUntil, tap } from 'rxjs';

type Event = { offset: number; time: number };
/** Read again from `offset`, and skip the batches that end by `end`. */
type Checkpoint = { offset: number; end: number };

interface Job<T> {
  read(offset: number): AsyncIterable<T>;
  /** Replaces any row with the same key, start and end. */
  write(batch: TimeBatch<T, unknown>): Promise<unknown>;
  save(checkpoint: Checkpoint): Promise<unknown>;
  stop$: Observable<unknown>;
}

export const resume = <T extends Event>(
  job: Job<T>,
  from: Checkpoint,
  options: BatchByTimeOptions<T>,
) =>
  defer(() => {
    const unwritten = new Set<number>();
    let lastEnd = from.end;

    async function store(batch: TimeBatch<T, unknown>): Promise<void> {
      if (batch.end > lastEnd) {
        const [offset] = unwritten;
        await job.save({ offset, end: lastEnd });
        lastEnd = batch.end;
      }
      if (batch.end > from.end) await job.write(batch);
      // With step, a later batch may have the same event.
      const nextStart = batch.start + (options.step ?? Infinity);
      for (const { time, offset } of batch.values)
        if (time < nextStart) unwritten.delete(offset);
    }

    return pull(job.read(from.offset)).pipe(
      takeUntil(job.stop$),
      tap((event) => unwritten.add(event.offset)),
      batchByTime((event) => event.time, {
        ...options,
        flushOnComplete: false,
        outOfOrder: (late) => unwritten.delete(late.offset),
      }),
      // One at a time, so that a checkpoint comes after all earlier writes.
      orderedMap(store),
    );
  });
