import type { OperatorFunction } from 'rxjs';
import { check, isNumber, isWhole } from '../../core/arguments/check';
import { checkOptions } from '../../core/arguments/options';
import { splitChecks, splitIntoArrays, type SplitOptions } from './groups';
import { afterSteps } from './steps';

export type SplitAtOptions = SplitOptions;

/**
 * Cuts the source before each of the ascending `offsets`, into one more part than there are offsets. Buffers the
 * current part.
 *
 * An error drops the unfinished part, unless `flushOnError` is set.
 *
 * @param offsets An index, or several in ascending order.
 * @param options `flushOnError` emits the unfinished part before an error, and `maxBuffer` limits its size.
 * @example
 * of('a', 'b', 'c').pipe(splitAt(1)); // ['a'], ['b', 'c']
 */
export function splitAt<T>(
  offsets: number | readonly number[],
  options?: SplitAtOptions,
): OperatorFunction<T, T[]> {
  const operator = 'splitAt';
  let previous = -Infinity;
  const sizes = Array.from<number, number>(Array.isArray(offsets) ? offsets : [offsets], (offset) => {
    check(operator, 'offsets', offset, {
      text: 'whole numbers in ascending order',
      hasType: isNumber,
      inRange: () => isWhole(offset) && offset >= previous,
    });
    const start = Math.max(previous, 0);
    previous = offset;
    return offset > start ? offset - start : 0;
  });
  return splitIntoArrays(
    operator,
    checkOptions(operator, options, splitChecks),
    afterSteps([...sizes, Infinity]),
  );
}
