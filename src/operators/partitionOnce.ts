import { Observable, type OperatorFunction } from 'rxjs';
import { aCount, aFunction, check, checkOptions, isFunction } from '../core/check';
import type { BufferOptions } from '../core/limit';
import type { Matching, Predicate, Test } from '../core/guards';
import { Ledger } from '../core/ledger';
import { watchForFailure } from '../core/readers/nodeStream';
import { observe } from '../core/observe';
import { type Halves, partition, type Selector } from '../core/partition';
import { aSource, type Source, type ValueOf } from '../core/source';

export type PartitionOnceOptions = BufferOptions;

/**
 * Divides a source into the values that match `predicate` and the rest, on one subscription. Holds a half's values
 * until it is first subscribed.
 *
 * @example
 * of(1, 2, 3).pipe(partitionOnce((x) => x === 2, (two$, rest$) => concat(two$, rest$))); // 2, 1, 3
 * const [two$, rest$] = partitionOnce(of(1, 2, 3), (x) => x === 2);
 */
export function partitionOnce<T, S extends Source<unknown>, M = never>(
  predicate: Test<T, M>,
  selector: Selector<Matching<T, M>, Exclude<T, M>, S>,
  options?: PartitionOnceOptions,
): OperatorFunction<T, ValueOf<S>>;
export function partitionOnce<T, M = never>(
  predicate: Test<T, M>,
  options?: PartitionOnceOptions,
): OperatorFunction<T, Halves<Matching<T, M>, Exclude<T, M>>>;
export function partitionOnce<S extends Source<unknown>, M = never>(
  source: S,
  predicate: Test<ValueOf<S>, M>,
  options?: PartitionOnceOptions,
): Halves<Matching<ValueOf<S>, M>, Exclude<ValueOf<S>, M>>;
export function partitionOnce(first: unknown, second?: unknown, third?: unknown): unknown {
  const operator = 'partitionOnce';
  const piped = isFunction(first);
  // In the pair form, the options stand where the selector would.
  if (piped && !isFunction(second) && third === undefined) [second, third] = [undefined, second];
  const predicate = (piped ? first : second) as Predicate<unknown>;
  if (!piped) check(operator, 'source or predicate', first, ['an input or a function', aSource[1]]);
  else if (second !== undefined) check(operator, 'selector', second, aFunction);
  check(operator, 'predicate', predicate, aFunction);
  const options = checkOptions(operator, third as PartitionOnceOptions, { maxBuffer: aCount });

  const ledger = new Ledger(operator);
  watchForFailure(first);
  if (!piped)
    return partition(
      operator,
      observe(operator, first as Source<unknown>, ledger),
      predicate,
      options,
      ledger,
    );
  return (source: Observable<unknown>) =>
    new Observable((output) => {
      partition(
        operator,
        source,
        predicate,
        options,
        ledger,
        output,
        second as Selector<unknown> | undefined,
      );
    });
}
