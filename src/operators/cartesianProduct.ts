import type { Observable, OperatorFunction, Subscriber } from 'rxjs';
import { aCount } from '../core/arguments/check';
import { checkOptions } from '../core/arguments/options';
import type { BufferOptions } from '../core/flow/limit';
import { checkInputs } from '../core/inputs/checkInputs';
import type { Input, ValueOf } from '../core/inputs/kinds';
import { type Call, defineCall } from '../core/several/call';
import { combine, combineAll } from '../core/several/combine';
import type { Lane, LaneState } from '../core/several/lane';
import type { Combiner } from '../core/several/combiner';
import type { LaneRule } from '../core/several/rule';
import { aValve, type ValveOptions } from '../core/valve/valve';

export interface CartesianProductOptions extends ValveOptions, BufferOptions {}

/** One wheel of an odometer: a lane, the values read from it, and which of them is showing. */
interface Wheel<T> {
  readonly lane: Lane<T>;
  readonly values: T[];
  position: number;
}

function odometer<T>(output: Subscriber<unknown>, combiner: Combiner<T>): LaneRule<T> {
  const wheels: Wheel<T>[] = [];
  /** The wheel that must turn for the next row, once the first row has gone. */
  let turning: Wheel<T> | undefined;

  const read = (wheel: Wheel<T>): void => {
    const { lane, values } = wheel;
    // The first wheel never comes round again, so it need not remember.
    const remembers = lane.index > 0;
    wheel.position = remembers ? values.length : 0;
    values[wheel.position] = lane.head;
    lane.advance();
    if (remembers) combiner.keep();
  };

  const remembersMore = ({ position, values }: Wheel<T>): boolean => position + 1 < values.length;

  /** Resets the wheels that have come full circle, and tells whether there is a next row yet. */
  const carry = (): LaneState => {
    if (!turning) {
      if (combiner.lanes.silent > 0) return 'silent';
      return wheels.length > 0 ? 'ready' : 'done';
    }
    while (!remembersMore(turning)) {
      if (turning.lane.state !== 'done' || turning.lane.index === 0) return turning.lane.state;
      turning.position = 0;
      turning = wheels[turning.lane.index - 1];
    }
    return 'ready';
  };

  return {
    add: (lane) => wheels.push({ lane, values: [], position: 0 }),
    awaited: () => turning?.lane ?? combiner.lanes.firstSilent(),
    wake(lane: Lane<T>): void {
      if (lane.state === 'done' && wheels[lane.index].values.length === 0) combiner.complete();
    },
    drain(): void {
      // The rows that need no more reading could go on for ever, and an error must not wait for them.
      while (combiner.mayRead()) {
        const nextRow = carry();
        if (nextRow === 'done') return combiner.complete();
        if (nextRow === 'silent' || !combiner.mayEmit()) return;
        if (!turning) wheels.forEach(read);
        else if (remembersMore(turning)) turning.position++;
        else read(turning);
        turning = wheels[wheels.length - 1];
        output.next(wheels.map(({ values, position }) => values[position]));
      }
    },
  };
}

function define<R>(operator: string, given: CartesianProductOptions | undefined): Call<unknown, R> {
  return defineCall(operator, checkOptions(operator, given, { valve: aValve, maxBuffer: aCount }), odometer);
}

/**
 * Emits every combination of one value from each input, the last input varying fastest. Keeps the values of every
 * input but the first.
 *
 * @example
 * cartesianProduct([[1, 2], ['a', 'b']]); // [1, 'a'], [1, 'b'], [2, 'a'], [2, 'b']
 */
export function cartesianProduct<S extends readonly Input<unknown>[]>(
  inputs: readonly [...S],
  options?: CartesianProductOptions,
): Observable<{ -readonly [I in keyof S]: ValueOf<S[I]> }>;
export function cartesianProduct<A, B>(
  inputs: readonly [Input<A>, Input<B>],
  options?: CartesianProductOptions,
): Observable<[A, B]>;
export function cartesianProduct<T>(
  inputs: readonly Input<T>[],
  options?: CartesianProductOptions,
): Observable<T[]>;
export function cartesianProduct(
  inputs: readonly unknown[],
  options?: CartesianProductOptions,
): Observable<unknown> {
  const operator = 'cartesianProduct';
  return combine(checkInputs(operator, 'inputs', inputs), define(operator, options));
}

/**
 * `cartesianProduct` of the inputs that the source emits. It starts when the source has completed.
 *
 * @example
 * of([1, 2], [3]).pipe(cartesianProductAll()); // [1, 3], [2, 3]
 */
export function cartesianProductAll<S extends Input<unknown>>(
  options?: CartesianProductOptions,
): OperatorFunction<S, ValueOf<S>[]>;
export function cartesianProductAll<T>(options?: CartesianProductOptions): OperatorFunction<Input<T>, T[]>;
export function cartesianProductAll<T>(options?: CartesianProductOptions): OperatorFunction<Input<T>, T[]> {
  return combineAll(define('cartesianProductAll', options));
}
