import { isNumber } from '../../core/arguments/check';
import type { GroupRule } from './groups';

/** A number takes that many values; a predicate takes them while it holds. */
export type Step<T> = number | ((value: T, index: number) => boolean);

/** Cuts after each step, and completes after the last. */
export function afterSteps<T>(steps: readonly Step<T>[]): GroupRule<T> {
  return (add, cut, output) => {
    let current = 0;
    let taken = 0;
    let index = 0;

    const close = (...last: T[]): void => {
      current++;
      taken = 0;
      cut(...last);
    };

    /** Closes the steps that take nothing, and tells whether one is left. */
    const start = (): boolean => {
      while (steps[current] === 0) close();
      if (current === steps.length) output.complete();
      return !output.closed;
    };

    return {
      start,
      next(value: T): void {
        for (; start(); close()) {
          const step = steps[current];
          if (isNumber(step) || step(value, index)) {
            taken++;
            if (taken === step) close(value);
            else add(value);
            break;
          }
        }
        index++;
        start();
      },
      complete(): void {
        while (start()) close();
      },
    };
  };
}
