import type { OperatorFunction } from 'rxjs';
import { aFunction, check, isString } from '../core/check';
import { Ledger } from '../core/ledger';
import { observe } from '../core/observe';
import { aSource, type Source, type ValueOf } from '../core/source';
import { ifEmpty } from '../core/fallback';

/** Turns a string, which would be emitted letter by letter, into a compile error that says what to do. */
type NotAString<S> = [Extract<S, string>] extends [never]
  ? unknown
  : 0 extends 1 & S
    ? unknown
    : 'To emit a string as one value, use defaultIfEmptyFactory';

/**
 * Continues with the input that `factory` returns, if the source completes with no value. Holds nothing.
 *
 * @example
 * cached$.pipe(fallbackIfEmptyFactory(() => http.get('/prices')));
 */
export function fallbackIfEmptyFactory<T, S extends Source<unknown>>(
  factory: (() => S) & NotAString<S>,
): OperatorFunction<T, T | ValueOf<S>> {
  const operator = 'fallbackIfEmptyFactory';
  check(operator, 'factory', factory, aFunction);
  const ledger = new Ledger(operator);
  return ifEmpty(() => {
    const fallback = factory();
    const [aSourceText, isSource] = aSource;
    check(operator, 'the result of factory', fallback, [
      `${aSourceText} (for one value, use defaultIfEmptyFactory)`,
      (value) => !isString(value) && isSource(value),
    ]);
    return observe(operator, fallback as Source<ValueOf<S>>, ledger);
  });
}
