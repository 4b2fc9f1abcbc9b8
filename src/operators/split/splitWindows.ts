import type { Observable, OperatorFunction } from 'rxjs';
import { aCount, aSyncFunction, check } from '../../core/arguments/check';
import { checkOptions, type Checks } from '../../core/arguments/options';
import type { GuardOnUnknown } from '../../core/arguments/types';
import type { BufferOptions } from '../../core/errors/bufferLimit';
import { atSeparators, type Dropping, separatorChecks, type SeparatorOptions } from './separators';
import { splitIntoWindows } from './windows';

export interface SplitWindowsOptions extends SeparatorOptions, BufferOptions {}

const checks: Checks<SplitWindowsOptions> = { ...separatorChecks, maxBuffer: aCount };

/**
 * Cuts the source at the values that `predicate` marks as separators, into Observables that emit their values as
 * they come.
 *
 * A window buffers its values until it is subscribed, and gives them once. To read it again, use `shareReplay`.
 *
 * @param predicate Returns `true` for a separator.
 * @param options `separator: 'end'` or `'start'` keeps the separators. `keepEmpty: false` leaves out empty windows.
 * @example
 * of(1, 2, 0, 3).pipe(splitWindows((x) => x === 0), concatMap(count())); // 2, 1
 */
export function splitWindows<T, S, P = never>(
  predicate: GuardOnUnknown<P, S>,
  options?: SplitWindowsOptions & Dropping,
): OperatorFunction<T, Observable<Exclude<T, S>>>;
export function splitWindows<T, S extends T>(
  predicate: (value: T, index: number) => value is S,
  options?: SplitWindowsOptions & Dropping,
): OperatorFunction<T, Observable<Exclude<T, S>>>;
export function splitWindows<T>(
  predicate: (value: T, index: number) => boolean,
  options?: SplitWindowsOptions,
): OperatorFunction<T, Observable<T>>;
export function splitWindows<T>(
  predicate: (value: T, index: number) => boolean,
  options?: SplitWindowsOptions,
): OperatorFunction<T, Observable<T>> {
  const operator = 'splitWindows';
  check(operator, 'predicate', predicate, aSyncFunction);
  const checked = checkOptions(operator, options, checks);
  return splitIntoWindows(operator, checked, atSeparators(operator, predicate, checked));
}
