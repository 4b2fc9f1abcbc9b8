import type { Observable, OperatorFunction, Subscriber } from 'rxjs';
import { aCount, anything, checkOptions } from '../core/check';
import { drive, driveAll, driveWith } from '../core/driver';
import type { Driver, Plan, Strategy } from '../core/strategy';
import type { NoInference } from '../core/guards';
import type { Input } from '../core/inputs/input';
import type { BufferOptions } from '../core/limit';
import { checkSources } from '../core/checkSources';
import { type Source, type ValueOf } from '../core/source';

export interface ZipLongestOptions<F = undefined> extends BufferOptions {
  /** Stands in for an input that has ended. Default `undefined`. */
  fill?: F;
}

/** Options that are sure to have a `fill`. With any others, a gap may be `undefined`. */
type Filling<F> = ZipLongestOptions<F> & { fill: F };

type Row<S extends readonly unknown[], F> = { -readonly [I in keyof S]: ValueOf<S[I]> | F };

function zipper<T>(output: Subscriber<unknown>, driver: Driver<T>, fill: unknown): Strategy<T> {
  const inputs: Input<T>[] = [];
  return {
    add: (input) => inputs.push(input),
    step() {
      if (driver.silent > 0) return;
      if (driver.inputs.size === 0) return driver.complete();
      output.next(inputs.map((input) => (input.ready ? input.head : fill)));
      for (const input of driver.inputs) input.advance();
      return true;
    },
  };
}

function plan<R>(operator: string, given: ZipLongestOptions<unknown> | undefined): Plan<unknown, R> {
  const options = checkOptions(operator, given, { fill: anything, maxBuffer: aCount });
  return [operator, options, (output, driver) => zipper(output, driver, options.fill)];
}

/**
 * Emits rows of one value from each input until the longest ends, with `fill` in the gaps. Holds what Observables give
 * before their row.
 *
 * @example
 * zipLongest([[1, 2], ['a']], { fill: null }); // [1, 'a'], [2, null]
 */
export function zipLongest<S extends readonly Source<unknown>[], F = undefined>(
  inputs: readonly [...S],
  options: Filling<F>,
): Observable<Row<S, NoInference<F>>>;
export function zipLongest<S extends readonly Source<unknown>[], F = undefined>(
  inputs: readonly [...S],
  options?: ZipLongestOptions<F>,
): Observable<Row<S, NoInference<F> | undefined>>;
export function zipLongest(
  inputs: readonly unknown[],
  options?: ZipLongestOptions<unknown>,
): Observable<unknown> {
  const operator = 'zipLongest';
  return drive(checkSources(operator, 'inputs', inputs), plan(operator, options));
}

/**
 * `zipLongest` of the source and `others`, the source first.
 *
 * @example
 * of(1, 2).pipe(zipLongestWith([['a']])); // [1, 'a'], [2, undefined]
 */
export function zipLongestWith<T, S extends readonly Source<unknown>[], F = undefined>(
  others: readonly [...S],
  options: Filling<F>,
): OperatorFunction<T, [T | NoInference<F>, ...Row<S, NoInference<F>>]>;
export function zipLongestWith<T, S extends readonly Source<unknown>[], F = undefined>(
  others: readonly [...S],
  options?: ZipLongestOptions<F>,
): OperatorFunction<T, [T | NoInference<F> | undefined, ...Row<S, NoInference<F> | undefined>]>;
export function zipLongestWith(
  others: readonly unknown[],
  options?: ZipLongestOptions<unknown>,
): OperatorFunction<unknown, unknown> {
  const operator = 'zipLongestWith';
  return driveWith(checkSources(operator, 'others', others), plan(operator, options));
}

/**
 * `zipLongest` of the inputs that the source emits. It starts when the source has completed.
 *
 * @example
 * of([1, 2], [3]).pipe(zipLongestAll({ fill: 0 })); // [1, 3], [2, 0]
 */
export function zipLongestAll<S extends Source<unknown>, F = undefined>(
  options: Filling<F>,
): OperatorFunction<S, (ValueOf<S> | NoInference<F>)[]>;
export function zipLongestAll<S extends Source<unknown>, F = undefined>(
  options?: ZipLongestOptions<F>,
): OperatorFunction<S, (ValueOf<S> | NoInference<F> | undefined)[]>;
export function zipLongestAll(options?: ZipLongestOptions<unknown>): OperatorFunction<unknown, unknown> {
  return driveAll(plan('zipLongestAll', options));
}
