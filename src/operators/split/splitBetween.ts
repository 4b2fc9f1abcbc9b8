import type { OperatorFunction } from 'rxjs';
import { aCount, aSyncFunction, check } from '../../core/arguments/check';
import { checkOptions, type Checks } from '../../core/arguments/options';
import {
  lastGroupChecks,
  type LastGroupOptions,
  splitChecks,
  splitIntoArrays,
  type SplitOptions,
} from './groups';
import { atSeparators } from './separators';

export interface SplitBetweenOptions extends LastGroupOptions, SplitOptions {
  /** After this many splits the rest is one group. */
  maxSplits?: number | undefined;
}

const checks: Checks<SplitBetweenOptions> = { maxSplits: aCount, ...lastGroupChecks, ...splitChecks };

/**
 * Cuts the source into arrays between the neighbours for which `predicate` holds. Buffers the current group.
 *
 * A group ends only when the next value comes. On a live feed, set `maxIdle`, or the last group stays open.
 *
 * @param predicate Gets two neighbours, and returns `true` to cut between them.
 * @param options `maxIdle` emits the group when the source falls silent, and `maxSplits` limits the cuts.
 * @example
 * of(1, 2, 7, 8).pipe(splitBetween((a, b) => b - a > 1)); // [1, 2], [7, 8]
 */
export function splitBetween<T>(
  predicate: (previous: T, next: T) => boolean,
  options?: SplitBetweenOptions,
): OperatorFunction<T, T[]> {
  const operator = 'splitBetween';
  check(operator, 'predicate', predicate, aSyncFunction);
  const checked = checkOptions(operator, options, checks);
  return splitIntoArrays(operator, checked, (add, cut, output) => {
    let previous: T;
    const startsGroup = (value: T, index: number): boolean => {
      const starts = index > 0 && predicate(previous, value);
      previous = value;
      return starts;
    };
    return atSeparators(operator, startsGroup, { ...checked, separator: 'start' })(add, cut, output);
  });
}
