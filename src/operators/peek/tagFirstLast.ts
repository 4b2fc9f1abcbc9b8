import type { OperatorFunction } from 'rxjs';
import { operate } from '../../core/subscription/operate';

export interface Tagged<T> {
  value: T;
  index: number;
  isFirst: boolean;
  /** The source completed after it. */
  isLast: boolean;
}

/**
 * Tags each value with its index, and with whether it is the first and the last. Buffers one value, until the next
 * or the end.
 *
 * Each value comes one value late, so on a live feed the newest is not seen until the next.
 *
 * @example
 * of('a').pipe(tagFirstLast()); // { value: 'a', index: 0, isFirst: true, isLast: true }
 */
export function tagFirstLast<T>(): OperatorFunction<T, Tagged<T>> {
  return operate('tagFirstLast', {}, (output) => {
    let previous: T;
    /** The index of `previous`, or -1 before the first value. */
    let index = -1;

    const emitPrevious = (isLast: boolean): void => {
      if (index >= 0) output.next({ value: previous, index, isFirst: index === 0, isLast });
    };

    return {
      next(value: T): void {
        emitPrevious(false);
        previous = value;
        index++;
      },
      complete(): void {
        emitPrevious(true);
        output.complete();
      },
      error(error: unknown): void {
        emitPrevious(false);
        output.error(error);
      },
    };
  });
}
