import { identity } from 'rxjs';
import { aSyncFunction, check, refusingPromises } from './check';
import { checkOptions, type Checks } from './options';

/** Checks the arguments `key?, options?`. With no key, the options may stand in its place. */
export function checkKeyAndOptions<T, O extends object>(
  operator: string,
  first: ((value: T) => unknown) | O | undefined,
  second: O | undefined,
  checks: Checks<O>,
): { keyOf: (value: T) => unknown; options: O } {
  const startsWithOptions = typeof first === 'object' && first !== null && second === undefined;
  const key = startsWithOptions || first === undefined ? identity : first;
  check(operator, 'key', key, aSyncFunction);
  return {
    // A promise among the values is data, and so it may be its own key.
    keyOf: key === identity ? identity : refusingPromises(operator, key as (value: T) => unknown),
    options: checkOptions(operator, startsWithOptions ? (first as O) : second, checks),
  };
}
