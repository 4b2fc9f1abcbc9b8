import type { Subscriber } from 'rxjs';
import { aBoolean, aCount, aFunction, check, checkOptions, isFunction, isString } from '../../core/check';
import type { Driver, Plan, Strategy } from '../../core/strategy';
import { OutOfOrderError } from '../../core/errors';
import { createHeap } from '../../core/heap';
import type { Input } from '../../core/inputs/input';
import type { BufferOptions } from '../../core/limit';
import { Queue } from '../../core/queue';
import { waitChecks, type WaitOptions, waits } from '../../core/wait';
import { createKeyOrder } from './keys';

export interface MergeSortedOptions<T = unknown, K = unknown> extends WaitOptions, BufferOptions {
  /** The order of the keys, as for `Array.sort`. With it, keys may be anything. */
  compare?: (a: K, b: K) => number;
  /** The inputs run from the largest key to the smallest. Default `false`. */
  descending?: boolean;
  /**
   * What becomes of a value whose key sorts before one already emitted. A function receives it instead of the output.
   * Default `'error'`; with `maxWait`, `'emit'`.
   */
  outOfOrder?: 'error' | 'emit' | 'drop' | ((value: T, inputIndex: number) => void);
}

/** An input that has a head, with that head's key. */
interface Contender<T> {
  readonly input: Input<T>;
  key: unknown;
  score: number;
}

function smallestFirst<T, K>(
  output: Subscriber<T>,
  driver: Driver<T>,
  operator: string,
  keyOf: (value: T) => K,
  options: MergeSortedOptions<T, K>,
): Strategy<T> {
  const { compare, descending, outOfOrder = waits(options) ? 'emit' : 'error' } = options;
  const { scoreOf, precedes } = createKeyOrder(operator, compare, descending);
  // Between equal keys the earlier input goes first, so one comparison settles a tie.
  const heap = createHeap<Contender<T>>((a, b) =>
    a.input.index < b.input.index ? !precedes(b.key, a.key) : precedes(a.key, b.key),
  );
  /** The furthest key emitted. Until there is one, no score is below or equal to this. */
  const last = { key: undefined as unknown, score: NaN };

  /** Inputs that have woken. They join the heap between values, never while its top is being emitted. */
  const woken = new Queue<Input<T>>();

  const rank = (contender: Contender<T>): Contender<T> => {
    const { input } = contender;
    contender.score = scoreOf((contender.key = keyOf(input.head)), input.index);
    return contender;
  };

  const pass = ({ input, key, score }: Contender<T>): void => {
    const late = score === last.score ? precedes(key, last.key) : score < last.score;
    if (!late) {
      last.key = key;
      last.score = score;
    }
    if (!late || outOfOrder === 'emit') output.next(input.head);
    else if (outOfOrder === 'error') throw new OutOfOrderError(operator, input.index, key, last.key);
    else if (outOfOrder !== 'drop') outOfOrder(input.head, input.index);
  };

  return {
    wake(input: Input<T>): void {
      if (input.ready) woken.push(input);
    },
    step(): void {
      for (;;) {
        while (woken.size > 0) heap.push(rank({ input: woken.shift(), key: undefined, score: NaN }));
        const { top } = heap;
        if (driver.closed || (driver.silent > 0 && !driver.deadline?.due)) return;
        if (!top) return driver.complete();
        pass(top);
        if (driver.closed) return;
        top.input.advance();
        heap.shift(top.input.ready ? rank(top) : undefined);
      }
    },
  };
}

export function planSortedMerge<T, K>(
  operator: string,
  key: (value: T) => K,
  given: MergeSortedOptions<T, K> | undefined,
): Plan<T, T> {
  check(operator, 'key', key, aFunction);
  const options = checkOptions(operator, given, {
    compare: aFunction,
    descending: aBoolean,
    outOfOrder: [
      "'error', 'emit', 'drop' or a function",
      (value) => isFunction(value) || isString(value),
      (value: string) => isFunction(value) || ['error', 'emit', 'drop'].includes(value),
    ],
    ...waitChecks,
    maxBuffer: aCount,
  });
  return [operator, options, (output, driver) => smallestFirst(output, driver, operator, key, options)];
}
