import type { OperatorFunction } from 'rxjs';
import { aBoolean, aCount } from '../../core/arguments/check';
import { checkOptions, type Checks } from '../../core/arguments/options';
import { type BufferOptions, createBufferCounter } from '../../core/errors/bufferLimit';
import { operate } from '../../core/subscription/operate';
import { batchChecks, type BatchOptions, checkBatching, createBatcher } from './batcher';

export interface BatchCountOptions<T = unknown> extends BatchOptions<T>, BufferOptions {
  /** With `false`, completion drops the partial batch. A time limit still emits one. Default `true`. */
  flushOnComplete?: boolean | undefined;
  /** The partial batch is emitted before the source's error. Default: the value of `flushOnComplete`. */
  flushOnError?: boolean | undefined;
}

const checks: Checks<BatchCountOptions> = {
  ...batchChecks,
  flushOnComplete: aBoolean,
  flushOnError: aBoolean,
  maxBuffer: aCount,
};

/**
 * Emits values in arrays of `size`, or sooner when a time or weight limit is reached, and never an empty array.
 * Buffers one batch.
 *
 * Unsubscribing drops the partial batch, and completing emits it. So put `takeUntilDestroyed` or `takeUntil` before
 * this operator, not after it. What follows must outlive the stop: a component's `rxMethod` cancels the last request.
 * So provide such a store in the root. For whole batches only, set `flushOnComplete: false`.
 *
 * @param size The most values in a batch. It may be `Infinity` if another option ends each batch, which
 *   `maxBuffer` then limits.
 * @param options `maxWait` ends a batch so many milliseconds after its first value. `splitAfter` ends it with a value,
 *   and `maxIdle`, `flushOn`, `splitBefore` and `maxWeight` can end it too.
 * @see `batchMap`, if the batches feed something slow.
 * @example
 * of(1, 2, 3).pipe(batchCount(2, { maxWait: 50 })); // [1, 2], [3]
 */
export function batchCount<T>(size: number, options?: BatchCountOptions<T>): OperatorFunction<T, T[]> {
  const operator = 'batchCount';
  const checked = checkOptions(operator, options, checks);
  const { flushOnComplete = true, flushOnError = flushOnComplete } = checked;
  checkBatching(operator, size, checked);
  const limit = createBufferCounter(operator, checked);

  return operate(operator, checked, (output, run, timing) => {
    const flush = (): void => {
      if (count() > 0) output.next(take());
    };
    const { start, add, take, count } = createBatcher(operator, size, checked, {
      timing,
      run,
      full: (batch) => output.next(batch),
      due: flush,
    });
    const addWithinLimit = (value: T): void => {
      add(value);
      if (count() > limit.max) throw limit.error('the end of a batch');
    };
    return {
      start,
      next: size === Infinity ? addWithinLimit : add,
      buffered: count,
      complete(): void {
        if (flushOnComplete) flush();
        output.complete();
      },
      error(error: unknown, fromSource?: boolean): void {
        if (fromSource && flushOnError) flush();
        output.error(error);
      },
    };
  });
}
