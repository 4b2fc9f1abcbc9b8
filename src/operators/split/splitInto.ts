import type { OperatorFunction } from 'rxjs';
import {
  aCount,
  anArray,
  aSyncFunction,
  check,
  type Expectation,
  isNumber,
  refusePromise,
} from '../../core/arguments/check';
import { checkOptions } from '../../core/arguments/options';
import { splitChecks, splitIntoArrays, type SplitOptions } from './groups';
import { afterSteps, type Step } from './steps';

export type SplitIntoOptions = SplitOptions;

const aStepCount: Expectation = { ...aCount, text: `a function, or ${aCount.text}` };

/**
 * Emits one array per step, then completes: a number takes that many values, and a predicate takes them while it
 * holds. Buffers the current part.
 *
 * The values after the last step are never read. To keep them, end with `Infinity`.
 *
 * @param steps For each part, a number of values or a predicate.
 * @param options `flushOnError` emits the unfinished part before an error, and `maxBuffer` limits its size.
 * @example
 * of(1, 2, 3, 9, 4).pipe(splitInto([1, (x) => x < 5, Infinity])); // [1], [2, 3], [9, 4]
 */
export function splitInto<T>(
  steps: readonly Step<T>[],
  options?: SplitIntoOptions,
): OperatorFunction<T, T[]> {
  const operator = 'splitInto';
  check(operator, 'steps', steps, anArray);
  const copy = Array.from(steps, (step, index) => {
    const name = `steps[${index}]`;
    check(operator, name, step, typeof step === 'function' ? aSyncFunction : aStepCount);
    return isNumber(step) ? step : (value: T, at: number) => refusePromise(operator, name, step(value, at));
  });
  return splitIntoArrays(operator, checkOptions(operator, options, splitChecks), afterSteps(copy));
}
