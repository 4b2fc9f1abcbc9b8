import type { Observable, OperatorFunction, Subscriber } from 'rxjs';
import { aCount, anything } from '../core/arguments/check';
import { checkOptions } from '../core/arguments/options';
import type { NoInference } from '../core/arguments/types';
import type { BufferOptions } from '../core/flow/limit';
import { checkInputs } from '../core/inputs/checkInputs';
import type { Input, ValueOf } from '../core/inputs/kinds';
import { type Call, defineCall } from '../core/several/call';
import { combine, combineAll, combineWith } from '../core/several/combine';
import type { Lane } from '../core/several/lane';
import type { Combiner } from '../core/several/combiner';
import type { LaneRule } from '../core/several/rule';
import { aValve, type ValveOptions } from '../core/valve/valve';

export interface ZipLongestOptions<F = undefined> extends ValveOptions, BufferOptions {
  /** Stands in for an input that has ended. Default `undefined`. */
  fill?: F;
}

/** Options that are sure to have a `fill`. With any others, a gap may be `undefined`. */
type Filling<F> = ZipLongestOptions<F> & { fill: F };

type Tuple<S extends readonly unknown[], F> = { -readonly [I in keyof S]: ValueOf<S[I]> | F };

/** TypeScript assigns an overloaded function to a function type with `any` for `S`, so `R` must then give way. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type UnlessAny<S, R> = 0 extends 1 & S ? any : R;

type Row<S extends readonly unknown[], F> = UnlessAny<S, Tuple<S, F>>;
type RowWith<T, S extends readonly unknown[], F> = UnlessAny<S, [T | F, ...Tuple<S, F>]>;

function zipper<T>(output: Subscriber<unknown>, combiner: Combiner<T>, fill: unknown): LaneRule<T> {
  const { lanes } = combiner;
  const columns: Lane<T>[] = [];
  return {
    add: (lane) => columns.push(lane),
    drain(): void {
      while (lanes.silent === 0) {
        if (lanes.open.size === 0) return combiner.complete();
        if (!combiner.mayEmit()) return;
        output.next(columns.map((lane) => (lane.state === 'ready' ? lane.head : fill)));
        for (const lane of lanes.open) lane.advance();
      }
    },
  };
}

function define<R>(operator: string, given: ZipLongestOptions<unknown> | undefined): Call<unknown, R> {
  const options = checkOptions(operator, given, { fill: anything, valve: aValve, maxBuffer: aCount });
  return defineCall(operator, options, (output, combiner) => zipper(output, combiner, options.fill));
}

/**
 * Emits rows of one value from each input until the longest ends, with `fill` in the gaps. Buffers what an
 * Observable emits before its row.
 *
 * @example
 * zipLongest([[1, 2], ['a']], { fill: null }); // [1, 'a'], [2, null]
 */
export function zipLongest<S extends readonly Input<unknown>[], F = undefined>(
  inputs: readonly [...S],
  options: Filling<F>,
): Observable<Row<S, NoInference<F>>>;
export function zipLongest<S extends readonly Input<unknown>[], F = undefined>(
  inputs: readonly [...S],
  options?: ZipLongestOptions<F>,
): Observable<Row<S, NoInference<F> | undefined>>;
export function zipLongest<T, F = undefined>(
  inputs: readonly Input<T>[],
  options: Filling<F>,
): Observable<(T | NoInference<F>)[]>;
export function zipLongest<T, F = undefined>(
  inputs: readonly Input<T>[],
  options?: ZipLongestOptions<F>,
): Observable<(T | NoInference<F> | undefined)[]>;
export function zipLongest(
  inputs: readonly unknown[],
  options?: ZipLongestOptions<unknown>,
): Observable<unknown> {
  const operator = 'zipLongest';
  return combine(checkInputs(operator, 'inputs', inputs), define(operator, options));
}

/**
 * `zipLongest` of the source and `others`, the source first.
 *
 * @example
 * of(1, 2).pipe(zipLongestWith([['a']])); // [1, 'a'], [2, undefined]
 */
export function zipLongestWith<T, S extends readonly Input<unknown>[], F = undefined>(
  others: readonly [...S],
  options: Filling<F>,
): OperatorFunction<T, RowWith<T, S, NoInference<F>>>;
export function zipLongestWith<T, S extends readonly Input<unknown>[], F = undefined>(
  others: readonly [...S],
  options?: ZipLongestOptions<F>,
): OperatorFunction<T, RowWith<T, S, NoInference<F> | undefined>>;
export function zipLongestWith<T, F = undefined>(
  others: readonly Input<T>[],
  options: Filling<F>,
): OperatorFunction<T, (T | NoInference<F>)[]>;
export function zipLongestWith<T, F = undefined>(
  others: readonly Input<T>[],
  options?: ZipLongestOptions<F>,
): OperatorFunction<T, (T | NoInference<F> | undefined)[]>;
export function zipLongestWith(
  others: readonly unknown[],
  options?: ZipLongestOptions<unknown>,
): OperatorFunction<unknown, unknown> {
  const operator = 'zipLongestWith';
  return combineWith(checkInputs(operator, 'others', others), define(operator, options));
}

/**
 * `zipLongest` of the inputs that the source emits. It starts when the source has completed.
 *
 * @example
 * of([1, 2], [3]).pipe(zipLongestAll({ fill: 0 })); // [1, 3], [2, 0]
 */
export function zipLongestAll<S extends Input<unknown>, F = undefined>(
  options: Filling<F>,
): OperatorFunction<S, (ValueOf<S> | NoInference<F>)[]>;
export function zipLongestAll<S extends Input<unknown>, F = undefined>(
  options?: ZipLongestOptions<F>,
): OperatorFunction<S, (ValueOf<S> | NoInference<F> | undefined)[]>;
export function zipLongestAll<T, F = undefined>(
  options: Filling<F>,
): OperatorFunction<Input<T>, (T | NoInference<F>)[]>;
export function zipLongestAll<T, F = undefined>(
  options?: ZipLongestOptions<F>,
): OperatorFunction<Input<T>, (T | NoInference<F> | undefined)[]>;
export function zipLongestAll(options?: ZipLongestOptions<unknown>): OperatorFunction<never, unknown> {
  return combineAll(define('zipLongestAll', options));
}
