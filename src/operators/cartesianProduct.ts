import type { Observable, OperatorFunction, Subscriber } from 'rxjs';
import { aCount, checkOptions } from '../core/check';
import { drive, driveAll } from '../core/driver';
import type { Driver, Plan, Strategy } from '../core/strategy';
import type { Input } from '../core/inputs/input';
import type { BufferOptions } from '../core/limit';
import { checkSources } from '../core/checkSources';
import { type Source, type ValueOf } from '../core/source';

export type CartesianProductOptions = BufferOptions;

/** One wheel of an odometer: an input, the values read from it, and which of them is showing. */
interface Wheel<T> {
  readonly input: Input<T>;
  readonly values: T[];
  position: number;
}

function odometer<T>(output: Subscriber<unknown>, driver: Driver<T>): Strategy<T> {
  const wheels: Wheel<T>[] = [];
  /** The wheel that must turn for the next row, once the first row has gone. */
  let turning: Wheel<T> | undefined;

  const read = (wheel: Wheel<T>): void => {
    const { input, values } = wheel;
    // The first wheel never comes round again, so it need not remember.
    const remembers = input.index > 0;
    wheel.position = remembers ? values.length : 0;
    values[wheel.position] = input.head;
    input.advance();
    if (remembers) driver.keep();
  };

  return {
    add: (input) => wheels.push({ input, values: [], position: 0 }),
    awaited: () => (turning ?? wheels.find(({ input }) => !input.ready))?.input,
    wake(input: Input<T>): void {
      if (input.done && wheels[input.index].values.length === 0) driver.complete();
    },
    step() {
      // The rows that need no more reading could go on for ever, and an error must not wait for them.
      if (driver.stopped) return;
      if (!turning) {
        if (driver.silent > 0) return;
        if (wheels.length === 0) return driver.complete();
        wheels.forEach(read);
      } else if (turning.position + 1 < turning.values.length) {
        turning.position++;
      } else if (turning.input.ready) {
        read(turning);
      } else {
        if (!turning.input.done) return;
        turning.position = 0;
        turning = wheels[turning.input.index - 1];
        return turning ? true : driver.complete();
      }
      turning = wheels[wheels.length - 1];
      output.next(wheels.map(({ values, position }) => values[position]));
      return true;
    },
  };
}

function plan<R>(operator: string, given: CartesianProductOptions | undefined): Plan<unknown, R> {
  return [operator, checkOptions(operator, given, { maxBuffer: aCount }), odometer];
}

/**
 * Emits every combination of one value from each input, the last input varying fastest. Holds the values read from
 * every input but the first.
 *
 * @example
 * cartesianProduct([[1, 2], ['a', 'b']]); // [1, 'a'], [1, 'b'], [2, 'a'], [2, 'b']
 */
export function cartesianProduct<S extends readonly Source<unknown>[]>(
  inputs: readonly [...S],
  options?: CartesianProductOptions,
): Observable<{ -readonly [I in keyof S]: ValueOf<S[I]> }> {
  const operator = 'cartesianProduct';
  return drive(checkSources(operator, 'inputs', inputs), plan(operator, options));
}

/**
 * `cartesianProduct` of the inputs that the source emits. It starts when the source has completed.
 *
 * @example
 * of([1, 2], [3]).pipe(cartesianProductAll()); // [1, 3], [2, 3]
 */
export function cartesianProductAll<S extends Source<unknown>>(
  options?: CartesianProductOptions,
): OperatorFunction<S, ValueOf<S>[]> {
  return driveAll(plan('cartesianProductAll', options));
}
