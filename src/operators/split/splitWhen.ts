import type { OperatorFunction } from 'rxjs';
import { aSyncFunction, check } from '../../core/arguments/check';
import { checkOptions, type Checks } from '../../core/arguments/options';
import type { GuardOnUnknown } from '../../core/arguments/types';
import {
  lastGroupChecks,
  type LastGroupOptions,
  splitChecks,
  splitIntoArrays,
  type SplitOptions,
} from './groups';
import { atSeparators, type Dropping, separatorChecks, type SeparatorOptions } from './separators';

export interface SplitWhenOptions extends SeparatorOptions, LastGroupOptions, SplitOptions {}

const checks: Checks<SplitWhenOptions> = { ...separatorChecks, ...lastGroupChecks, ...splitChecks };

/**
 * Cuts the source into arrays at the values that `predicate` marks as separators. Buffers the current group. A
 * type guard takes dropped separators out of the type of the groups.
 *
 * Completion emits the open group, even an empty or unfinished one, and a `takeUntil` before this operator completes
 * it. On a live feed set `flushOnComplete: false`, or half a group looks like a whole one.
 *
 * @param predicate Returns `true` for a separator.
 * @param options `separator: 'end'` keeps each separator at the end of its group, and `'start'` at the start of the
 *   next. `maxIdle` emits the group when the source falls silent.
 * @see `splitWindows`, for groups that are too large to buffer, and `splitBetween`, to group by day or by key.
 * @example
 * of(1, 2, 0, 3).pipe(splitWhen((x) => x === 0)); // [1, 2], [3]
 */
export function splitWhen<T, S, P = never>(
  predicate: GuardOnUnknown<P, S>,
  options?: SplitWhenOptions & Dropping,
): OperatorFunction<T, Exclude<T, S>[]>;
export function splitWhen<T, S extends T>(
  predicate: (value: T, index: number) => value is S,
  options?: SplitWhenOptions & Dropping,
): OperatorFunction<T, Exclude<T, S>[]>;
export function splitWhen<T>(
  predicate: (value: T, index: number) => boolean,
  options?: SplitWhenOptions,
): OperatorFunction<T, T[]>;
export function splitWhen<T>(
  predicate: (value: T, index: number) => boolean,
  // This overload is for wrong calls. As a tuple, the options get a compile error that names the wrong one.
  ...options: [] | [options: SplitWhenOptions]
): OperatorFunction<T, T[]>;
export function splitWhen<T>(
  predicate: (value: T, index: number) => boolean,
  options?: SplitWhenOptions,
): OperatorFunction<T, T[]> {
  const operator = 'splitWhen';
  check(operator, 'predicate', predicate, aSyncFunction);
  const checked = checkOptions(operator, options, checks);
  return splitIntoArrays(operator, checked, atSeparators(operator, predicate, checked));
}
