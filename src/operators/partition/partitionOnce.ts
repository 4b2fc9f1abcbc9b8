import { Observable, type OperatorFunction, type Subscriber } from 'rxjs';
import {
  aCount,
  aFunction,
  aSyncFunction,
  check,
  type Expectation,
  isFunction,
} from '../../core/arguments/check';
import { checkOptions, type Checks } from '../../core/arguments/options';
import type { GuardOnUnknown, Matching, Predicate, Test } from '../../core/arguments/types';
import { anInput, type Input, type ValueOf } from '../../core/inputs/kinds';
import { watchForFailure } from '../../core/inputs/nodeStream';
import { createResultObserver, observe } from '../../core/readers/observe';
import { mirror } from '../../core/subscription/subscribe';
import { operator, type PartitionOptions } from './outputBuffer';
import { type Outputs, Partition, type Pipe } from './partition';
import type { PartitionConfig } from './pass';

export type PartitionOnceOptions = PartitionOptions;

type Selector<M, O = M, S = Input<unknown>> = (matching$: Observable<M>, rest$: Observable<O>) => S;

/** The result of the last two overloads. It lets a pipe tell them the type of its values. */
type AnyForm<T, F> = [F] extends [Predicate<never>] ? OperatorFunction<T, unknown> : Outputs<T>;

const aSource: Expectation = { ...anInput, text: `a function, or ${anInput.text}` };

const checks: Checks<PartitionOnceOptions> = { replay: aCount, maxBuffer: aCount };

/**
 * Splits a source into the values that match `predicate` and the rest, with one subscription. In a pipe it emits what
 * `selector` makes of the two outputs or, with no selector, the pair. Each output buffers its values until it is first
 * subscribed, unless `replay` is set.
 *
 * For a template, set `replay` and take the pair: `@if (pair$ | async; as pair)`. To try the source again, put `retry`
 * before this operator.
 *
 * @param predicate Returns `true` for the values of the first output. A type guard narrows both.
 * @param selector Gets the two outputs, and returns the result of the pipe.
 * @param options `replay` gives every subscriber the last so many values of its output.
 * @example
 * of(1, 2, 3).pipe(partitionOnce((x) => x === 2, (two$, rest$) => concat(two$, rest$))); // 2, 1, 3
 */
export function partitionOnce<T, S extends Input<unknown>, M = never, P = never>(
  predicate: GuardOnUnknown<P, M>,
  selector: Selector<Matching<T, M>, Exclude<T, M>, S>,
  options?: PartitionOnceOptions,
): OperatorFunction<T, ValueOf<S>>;
export function partitionOnce<T, M = never, P = never>(
  predicate: GuardOnUnknown<P, M>,
  options?: PartitionOnceOptions,
): OperatorFunction<T, Outputs<Matching<T, M>, Exclude<T, M>>>;
export function partitionOnce<T, S extends Input<unknown>, M = never>(
  predicate: Test<T, M>,
  selector: Selector<Matching<T, M>, Exclude<T, M>, S>,
  options?: PartitionOnceOptions,
): OperatorFunction<T, ValueOf<S>>;
export function partitionOnce<T, M = never>(
  predicate: Test<T, M>,
  options?: PartitionOnceOptions,
): OperatorFunction<T, Outputs<Matching<T, M>, Exclude<T, M>>>;
/**
 * Returns two Observables on one subscription to `source`: its values that match `predicate`, and the rest.
 *
 * Each output buffers its values for its first subscriber. The source is subscribed while an output is, so if one may
 * leave before the other comes, use the form with a selector. For an output that is subscribed again, set `replay`.
 *
 * @param source An Observable, promise, iterable or stream.
 * @param predicate Returns `true` for the values of the first output. A type guard narrows both.
 * @param options `replay` gives every subscriber the last so many values of its output.
 * @example
 * const [two$, rest$] = partitionOnce(of(1, 2, 3), (x) => x === 2);
 * merge(two$, rest$); // 2, 1, 3
 */
export function partitionOnce<S extends Input<unknown>, M = never>(
  source: S,
  predicate: Test<ValueOf<S>, M>,
  options?: PartitionOnceOptions,
): Outputs<Matching<ValueOf<S>, M>, Exclude<ValueOf<S>, M>>;
export function partitionOnce<T, R>(
  predicate: Predicate<T>,
  selector: Selector<T, T, Input<R>>,
  options?: PartitionOnceOptions,
): OperatorFunction<T, R>;
export function partitionOnce<T>(
  source: Input<T>,
  predicate: Predicate<T>,
  options?: PartitionOnceOptions,
): Outputs<T>;
// A right call never gets to these two. They make the compile error of a wrong one point at the right argument.
export function partitionOnce<T, F extends Input<T> | Predicate<T>>(
  first: F & (Input<T> | Predicate<T>),
  second: [F] extends [Input<unknown>] ? Predicate<T> : Selector<T> | PartitionOnceOptions,
): AnyForm<T, F>;
export function partitionOnce<T, F extends Input<T> | Predicate<T>>(
  first: F & (Input<T> | Predicate<T>),
  second: [F] extends [Input<unknown>] ? Predicate<T> : Selector<T>,
  options: PartitionOnceOptions,
): AnyForm<T, F>;
export function partitionOnce(first: unknown, second?: unknown, third?: unknown): unknown {
  if (!isFunction(first)) {
    check(operator, 'source or predicate', first, aSource);
    const config = checkConfig(second, third);
    watchForFailure(first);
    const source = observe(operator, 'source', first as Input<unknown>);
    return new Partition(source, config).open();
  }
  // In the pair form, the options stand where the selector would.
  if (!isFunction(second) && third === undefined) return asOperator(checkConfig(first, second), asPair);
  return asOperator(checkConfig(first, third), second === undefined ? asPair : throughSelector(second));
}

type CreatePipe = (output: Subscriber<unknown>) => Pipe<unknown>;

function checkConfig(predicate: unknown, options: unknown): PartitionConfig<unknown> {
  check(operator, 'predicate', predicate, aSyncFunction);
  return {
    predicate: predicate as Predicate<unknown>,
    options: checkOptions(operator, options as PartitionOnceOptions, checks),
  };
}

function asOperator(
  config: PartitionConfig<unknown>,
  createPipe: CreatePipe,
): OperatorFunction<unknown, unknown> {
  return (source) =>
    new Observable((output) => {
      new Partition(source, config, createPipe(output)).open();
    });
}

const asPair: CreatePipe = (output) => ({
  lifetime: output,
  next: (outputs) => output.next(outputs),
  complete: () => output.complete(),
  error: (error) => output.error(error),
});

function throughSelector(selector: unknown): CreatePipe {
  check(operator, 'selector', selector, aFunction);
  const observeResult = createResultObserver(operator, 'the result of selector');
  return (output) => ({
    lifetime: output,
    next: (outputs) => mirror(observeResult((selector as Selector<unknown>)(...outputs), output), output),
    // The selector may catch an error on an output, now or when it gets to one. If it cannot, the pipe must fail.
    error(error: unknown, isHeard: boolean): void {
      if (!isHeard) output.error(error);
    },
  });
}
