import type { Observable, OperatorFunction, Subscriber } from 'rxjs';
import { aBoolean, aCount, aSize, checkOptions } from '../core/check';
import { drive, driveAll, driveWith } from '../core/driver';
import type { Driver, Plan, Strategy } from '../core/strategy';
import type { Input } from '../core/inputs/input';
import type { BufferOptions } from '../core/limit';
import { checkSources } from '../core/checkSources';
import { type Source, type ValueOf } from '../core/source';
import { waitChecks, type WaitOptions } from '../core/wait';

export interface InterleaveOptions extends WaitOptions, BufferOptions {
  /** Values per turn. Default 1. */
  segmentSize?: number;
  /** Complete when the turn comes to an input that has ended. Default `false`. */
  stopOnShortest?: boolean;
}

function roundRobin<T>(
  output: Subscriber<T>,
  driver: Driver<T>,
  { segmentSize = 1, stopOnShortest }: InterleaveOptions,
): Strategy<T> {
  let ring: Input<T>[] = [];
  /** The position in `ring` of the input whose turn it is, and how many values that has given in this turn. */
  let turn = 0;
  let taken = 0;

  /** Forgets the inputs that are done, once they are the majority. */
  const sweep = (): void => {
    if (stopOnShortest || ring.length <= 2 * driver.inputs.size) return;
    turn = ring.slice(0, turn).filter(({ done }) => !done).length;
    ring = ring.filter(({ done }) => !done);
  };

  return {
    add(input: Input<T>): void {
      ring.push(input);
      // Under an endless outer stream the round never ends.
      sweep();
    },
    awaited: () => ring[turn],
    step(): void {
      while (!driver.closed) {
        if (turn === ring.length) {
          if (!driver.sealed && !driver.deadline?.due) return;
          if (driver.inputs.size === 0) return driver.complete();
          turn = 0;
          sweep();
        }
        const input = ring[turn];
        if (input.ready) {
          output.next(input.head);
          input.advance();
          if (++taken < segmentSize) continue;
        } else if (input.done) {
          if (stopOnShortest) return driver.complete();
        } else if (!driver.deadline?.due) {
          return;
        }
        turn++;
        taken = 0;
      }
    },
  };
}

function plan<T>(operator: string, given: InterleaveOptions | undefined): Plan<T, T> {
  const options = checkOptions(operator, given, {
    segmentSize: aSize,
    stopOnShortest: aBoolean,
    ...waitChecks,
    maxBuffer: aCount,
  });
  return [operator, options, (output, driver) => roundRobin(output, driver, options)];
}

/**
 * Takes a value from each input in turn. Holds what Observables give before their turn.
 *
 * @example
 * interleave([of(1, 2, 3), ['a', 'b']]); // 1, 'a', 2, 'b', 3
 */
export function interleave<S extends readonly Source<unknown>[]>(
  inputs: S,
  options?: InterleaveOptions,
): Observable<ValueOf<S[number]>> {
  const operator = 'interleave';
  return drive(
    checkSources<ValueOf<S[number]>>(operator, 'inputs', inputs),
    plan<ValueOf<S[number]>>(operator, options),
  );
}

/**
 * `interleave` of the source and `others`, the source first.
 *
 * @example
 * of(1, 2).pipe(interleaveWith([['a', 'b']])); // 1, 'a', 2, 'b'
 */
export function interleaveWith<T, S extends readonly Source<unknown>[]>(
  others: S,
  options?: InterleaveOptions,
): OperatorFunction<T, T | ValueOf<S[number]>> {
  const operator = 'interleaveWith';
  return driveWith<T | ValueOf<S[number]>, T | ValueOf<S[number]>>(
    checkSources(operator, 'others', others),
    plan(operator, options),
  );
}

/**
 * `interleave` of the inputs that the source emits. The first round runs as they arrive, and the second starts when
 * the source has completed.
 *
 * @example
 * of([1, 2], [3, 4]).pipe(interleaveAll()); // 1, 3, 2, 4
 */
export function interleaveAll<S extends Source<unknown>>(
  options?: InterleaveOptions,
): OperatorFunction<S, ValueOf<S>> {
  return driveAll(plan<ValueOf<S>>('interleaveAll', options));
}
