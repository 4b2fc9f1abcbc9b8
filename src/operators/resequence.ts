import type { MonoTypeOperatorFunction, Subscriber } from 'rxjs';
import { aCount, aFunction, check, type Expectation, isNumber } from '../core/arguments/check';
import { checkOptions } from '../core/arguments/options';
import { SequenceGapError } from '../core/errors/errors';
import type { Cohort } from '../core/flow/deadline';
import { type BufferOptions, createLimit } from '../core/flow/limit';
import type { Timing } from '../core/flow/timer';
import { aScheduler, aTimeLimit, type WaitOptions } from '../core/flow/wait';
import type { Rule, Run } from '../core/single/rule';
import { createMaxWait, operateTimed, type PausingOptions } from '../core/single/timed';
import { createHeap } from '../core/structures/heap';
import { aValve } from '../core/valve/valve';

export interface ResequenceOptions extends WaitOptions, PausingOptions, BufferOptions {
  /** The first number expected. Default: that of the first value. */
  start?: number;
  /** Hears of the missing numbers when a gap is given up. Without it, that is a `SequenceGapError`. */
  onGap?: (first: number, last: number) => void;
}

interface Held<T> {
  /** Its number. */
  readonly score: number;
  readonly value: T;
  readonly cohort: Cohort | undefined;
}

const operator = 'resequence';

const aSafeInteger: Expectation = {
  text: 'a safe integer',
  hasType: isNumber,
  inRange: (value) => Number.isSafeInteger(value),
};

function refuseGap(first: number, last: number): never {
  throw new SequenceGapError(operator, first, last);
}

function sequencer<T>(
  output: Subscriber<T>,
  run: Run,
  timing: Timing,
  numberOf: (value: T) => number,
  options: ResequenceOptions,
): Rule<T> {
  const { onGap = refuseGap } = options;
  const limit = createLimit(operator, options);
  const { deadline, update } = createMaxWait(options.maxWait, timing, () => run(emitInOrder));
  const heap = createHeap<Held<T>>();
  const heldNumbers = new Set<number>();
  let expected = options.start;
  let completed = false;

  const emit = (number: number, value: T): void => {
    expected = number + 1;
    output.next(value);
  };

  const emitInOrder = (): void => {
    while (heap.top && !output.closed) {
      const { score: number, value, cohort } = heap.top;
      if (number !== expected) {
        if (!completed && !deadline?.due) break;
        onGap(expected!, number - 1);
      }
      heap.shift();
      heldNumbers.delete(number);
      deadline?.leave(cohort!);
      emit(number, value);
    }
    update();
  };

  return {
    next(value: T): void {
      const number = numberOf(value);
      check(operator, 'the result of numberOf', number, aSafeInteger);
      expected ??= number;
      if (number === expected) {
        emit(number, value);
      } else if (number > expected && !heldNumbers.has(number)) {
        heldNumbers.add(number);
        heap.push({ score: number, value, cohort: deadline?.join() });
      }
      emitInOrder();
      if (heldNumbers.size > limit.max) throw limit.error(`number ${expected}`);
    },
    complete(): void {
      completed = true;
      emitInOrder();
      output.complete();
    },
    error: (error) => output.error(error),
  };
}

/**
 * Emits numbered messages in order, each once, however they were shuffled or repeated. Holds those that come early.
 *
 * @example
 * of(1, 3, 2, 2, 4).pipe(resequence((x) => x)); // 1, 2, 3, 4
 */
export function resequence<T>(
  numberOf: (value: T) => number,
  options?: ResequenceOptions,
): MonoTypeOperatorFunction<T> {
  check(operator, 'numberOf', numberOf, aFunction);
  const checked = checkOptions(operator, options, {
    start: aSafeInteger,
    onGap: aFunction,
    maxWait: aTimeLimit,
    scheduler: aScheduler,
    valve: aValve,
    maxBuffer: aCount,
  });
  return operateTimed(checked, (output, run, timing) => sequencer(output, run, timing, numberOf, checked));
}
