import type { OperatorFunction, Subscription } from 'rxjs';
import { aBoolean, aFunction, aSize, check, checkOptions, type Expectation, isNumber } from '../core/check';
import { operate } from '../core/link';
import { startTimer, waitChecks, type WaitOptions, waits } from '../core/wait';

export interface BatchCountOptions<T = unknown> extends WaitOptions {
  /** The most that a batch may weigh, unless one value alone weighs more. Needs `weight`. */
  maxWeight?: number;
  /** What a value weighs, such as its size in bytes. Needs `maxWeight`. */
  weight?: (value: T) => number;
  /** Emit the partial batch before a source's error. Default `true`. */
  flushOnError?: boolean;
}

const aMaxWeight: Expectation = ['a number > 0', isNumber, (value: number) => value > 0];
const aWeight: Expectation = ['a number >= 0', isNumber, (value: number) => value >= 0];

/**
 * Emits values in arrays of `size`, or sooner when `maxWait` or `maxWeight` is reached, and never an empty one.
 * Holds one batch.
 *
 * @example
 * of(1, 2, 3).pipe(batchCount(2)); // [1, 2], [3]
 */
export function batchCount<T>(size: number, options?: BatchCountOptions<T>): OperatorFunction<T, T[]> {
  const operator = 'batchCount';
  const checked = checkOptions(operator, options, {
    ...waitChecks,
    maxWeight: aMaxWeight,
    weight: aFunction,
    flushOnError: aBoolean,
  });
  const { maxWeight = Infinity, weight, flushOnError = true } = checked;
  const timed = waits(checked);
  check(operator, 'size', size, aSize);
  if (checked.maxWeight || weight) {
    check(operator, 'weight, with maxWeight,', weight, aFunction);
    check(operator, 'maxWeight, with weight,', checked.maxWeight, aMaxWeight);
  }
  const bounded = (): boolean => timed || maxWeight < Infinity || size < Infinity;
  check(operator, 'size', size, ['finite without maxWait or maxWeight', isNumber, bounded]);

  return operate((output, run) => {
    let batch: T[] = [];
    let load = 0;
    let timer: Subscription | undefined;

    const flush = (): void => {
      const full = batch;
      batch = [];
      load = 0;
      timer?.unsubscribe();
      if (full.length > 0) output.next(full);
    };

    return {
      next(value: T): void {
        if (weight) {
          const added = weight(value);
          check(operator, 'the result of weight', added, aWeight);
          if (load + added > maxWeight) flush();
          load += added;
        }
        // Faster than `push` once this line has seen arrays of several kinds.
        batch[batch.length] = value;
        const { length } = batch;
        if (length >= size || load >= maxWeight) flush();
        else if (timed && length === 1) output.add((timer = startTimer(checked, () => run(flush))));
      },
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
