import { asyncScheduler, type OperatorFunction } from 'rxjs';
import {
  aBoolean,
  aFunction,
  aSize,
  check,
  type Expectation,
  isNumber,
  mustBe,
} from '../core/arguments/check';
import { checkOptions } from '../core/arguments/options';
import { createTimer } from '../core/flow/timer';
import { aScheduler, aTimeLimit, isLimit, type WaitOptions } from '../core/flow/wait';
import { operate } from '../core/single/rule';

export interface BatchCountOptions<T = unknown> extends WaitOptions {
  /** The most that a batch may weigh, unless one value alone weighs more. Needs `weight`. */
  maxWeight?: number;
  /** What a value weighs, such as its size in bytes. Needs `maxWeight`. */
  weight?: (value: T) => number;
  /** Emit the partial batch before a source's error. Default `true`. */
  flushOnError?: boolean;
}

const aMaxWeight: Expectation = {
  text: 'a number > 0',
  hasType: isNumber,
  inRange: (value: number) => value > 0,
};
const aWeight: Expectation = {
  text: 'a number >= 0',
  hasType: isNumber,
  inRange: (value: number) => value >= 0,
};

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
    maxWait: aTimeLimit,
    scheduler: aScheduler,
    maxWeight: aMaxWeight,
    weight: aFunction,
    flushOnError: aBoolean,
  });
  const { maxWeight = Infinity, weight, flushOnError = true, scheduler = asyncScheduler } = checked;
  const timed = isLimit(checked.maxWait);
  check(operator, 'size', size, aSize);
  if (checked.maxWeight || weight) {
    check(operator, 'weight, with maxWeight,', weight, aFunction);
    check(operator, 'maxWeight, with weight,', checked.maxWeight, aMaxWeight);
  }
  if (!timed && !isLimit(maxWeight) && !isLimit(size)) {
    throw new RangeError(mustBe(operator, 'size', 'finite, unless maxWait or maxWeight is set', size));
  }

  return operate((output, run) => {
    let batch: T[] = [];
    let load = 0;
    const timer = createTimer(checked.maxWait, scheduler, output, () => run(flush));

    const flush = (): void => {
      const full = batch;
      batch = [];
      load = 0;
      timer?.cancel();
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
        if (length >= size || load >= maxWeight) {
          flush();
        } else if (length === 1) {
          timer?.set();
        }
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
