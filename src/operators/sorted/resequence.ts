import type { MonoTypeOperatorFunction, Subscriber } from 'rxjs';
import { aCount, aFunction, aSyncFunction, check } from '../../core/arguments/check';
import { checkOptions, type Checks } from '../../core/arguments/options';
import { type BufferOptions, createBufferCounter } from '../../core/errors/bufferLimit';
import { OutOfOrderError, SequenceGapError } from '../../core/errors/errors';
import { Heap } from '../../core/structures/heap';
import { operate } from '../../core/subscription/operate';
import type { Rule, Run } from '../../core/subscription/runRule';
import { startWaitTimer, type Timing } from '../../core/time/countdown';
import { createDeadline, type WaitGroup } from '../../core/time/deadline';
import { aScheduler, aTimeLimit, type WaitOptions } from '../../core/time/options';
import { aModulo, aSafeInteger, numberingOf } from './numbering';

export interface ResequenceOptions<T = unknown> extends WaitOptions, BufferOptions {
  /** The first number expected. Default: that of the first value, and a lower one is then an `OutOfOrderError`. */
  start?: number | undefined;
  /** Is called with the missing numbers when it stops waiting for them. Without it, that is a `SequenceGapError`. */
  onGap?: ((first: number, last: number) => void) | undefined;
  /** Is called with each value that is dropped, as a repeat or as too late. */
  onDrop?: ((value: T) => void) | undefined;
  /** Numbers run from 0 to `modulo - 1`, and wrap. One less than half a turn ahead is early; the rest have passed. */
  modulo?: number | undefined;
}

interface Buffered<T> {
  /** Its number, counted on past every wrap. */
  readonly score: number;
  readonly value: T;
  readonly waitGroup: WaitGroup | undefined;
}

const operator = 'resequence';

function refuseGap(first: number, last: number): never {
  throw new SequenceGapError(operator, first, last);
}

function sequencer<T>(
  output: Subscriber<T>,
  run: Run,
  timing: Timing,
  numberOf: (value: T) => number,
  options: ResequenceOptions<T>,
): Rule<T> {
  const { onGap = refuseGap, onDrop, modulo } = options;
  const { aNumber, wrap, unwrap } = numberingOf(modulo);
  const buffered = createBufferCounter(operator, options);
  const deadline = createDeadline(options.maxWait, startWaitTimer, timing, () => run(emitInOrder));
  const heap = new Heap<Buffered<T>>();
  const bufferedNumbers = new Set<number>();
  let expected = options.start;
  /** The number of the first value, if that stands in for `start`. A lower one cannot be a repeat. */
  let first = -Infinity;
  let completed = false;

  const emit = (number: number, value: T): void => {
    expected = number + 1;
    output.next(value);
  };

  const emitInOrder = (): void => {
    while (heap.top && !output.closed) {
      const { score: number, value, waitGroup } = heap.top;
      if (number !== expected) {
        if (!completed && !deadline?.due) break;
        onGap(wrap(expected!), wrap(number - 1));
      }
      heap.shift();
      bufferedNumbers.delete(number);
      deadline?.leave(waitGroup!);
      emit(number, value);
    }
    deadline?.run();
  };

  return {
    next(value: T): void {
      const given = numberOf(value);
      check(operator, 'the result of numberOf', given, aNumber);
      expected ??= first = given;
      const number = unwrap(given, expected);
      if (number === expected) {
        emit(number, value);
      } else if (number > expected && !bufferedNumbers.has(number)) {
        bufferedNumbers.add(number);
        heap.push({ score: number, value, waitGroup: deadline?.join() });
      } else if (onDrop) {
        onDrop(value);
      } else if (number < first) {
        const problem = `number ${given} is below ${first}, the first to arrive`;
        throw new OutOfOrderError(operator, 0, given, first, 'set start, or onDrop', problem);
      }
      emitInOrder();
      if (bufferedNumbers.size > buffered.max) throw buffered.error(`number ${wrap(expected)}`);
    },
    complete(): void {
      completed = true;
      emitInOrder();
      output.complete();
    },
    error: (error) => output.error(error),
    buffered: () => bufferedNumbers.size,
  };
}

const checks: Checks<ResequenceOptions> = {
  start: aSafeInteger,
  modulo: aModulo,
  onGap: aFunction,
  onDrop: aFunction,
  maxWait: aTimeLimit,
  scheduler: aScheduler,
  maxBuffer: aCount,
};

/**
 * Emits numbered messages in order, each once, however they were shuffled or repeated. Buffers those that come
 * early.
 *
 * Without `maxWait`, a number that never comes holds up all the later ones.
 *
 * @param numberOf Returns a value's number, a safe integer.
 * @param options `start` is the first number. `maxWait` limits the wait for a missing number, and `onGap` lets it go on after that.
 * @example
 * of(1, 3, 2, 2, 4).pipe(resequence((x) => x)); // 1, 2, 3, 4
 */
export function resequence<T>(
  numberOf: (value: T) => number,
  options?: ResequenceOptions<T>,
): MonoTypeOperatorFunction<T> {
  check(operator, 'numberOf', numberOf, aSyncFunction);
  const checked = checkOptions(operator, options, checks);
  if (checked.start !== undefined) {
    check(operator, 'start', checked.start, numberingOf(checked.modulo).aNumber);
  }
  return operate(operator, checked, (output, run, timing) =>
    sequencer(output, run, timing, numberOf, checked),
  );
}
