import type { OperatorFunction } from 'rxjs';
import { checkOptions } from '../core/arguments/options';
import { batchChecks, type BatchOptions, checkBatching, createBatcher } from '../core/single/batcher';
import { operate } from '../core/single/rule';

export type BatchCountOptions<T = unknown> = BatchOptions<T>;

/**
 * Emits values in arrays of `size`, or sooner when a batch is due or heavy enough, and never an empty one. Holds one
 * batch.
 *
 * @example
 * of(1, 2, 3).pipe(batchCount(2)); // [1, 2], [3]
 */
export function batchCount<T>(size: number, options?: BatchCountOptions<T>): OperatorFunction<T, T[]> {
  const operator = 'batchCount';
  const checked = checkOptions(operator, options, batchChecks);
  const { flushOnError = true } = checked;
  checkBatching(operator, size, checked);

  return operate((output, run) => {
    const emit = (batch: T[] | undefined): void => batch && output.next(batch);
    const flush = (): void => emit(take());
    const { add, take } = createBatcher(operator, size, checked, {
      lifetime: output,
      run,
      full: emit,
      due: flush,
    });
    return {
      next: add,
      complete(): void {
        flush();
        output.complete();
      },
      error(error: unknown, fromSource?: boolean): void {
        if (fromSource && flushOnError) flush();
        output.error(error);
      },
    };
  });
}
