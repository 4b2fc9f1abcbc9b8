import type { MonoTypeOperatorFunction, Subscriber } from 'rxjs';
import { aCount, aSyncFunction, check } from '../../core/arguments/check';
import { checkKeyAndOptions } from '../../core/arguments/keyAndOptions';
import { MAX_BUFFER } from '../../core/errors/bufferLimit';
import { BufferLimitError } from '../../core/errors/errors';
import { operate } from '../../core/subscription/operate';
import type { Rule } from '../../core/subscription/runRule';
import {
  createKeyOrder,
  createRankedHeap,
  type Indexed,
  isBefore,
  type KeyOrder,
  type OrderOptions,
} from './keyOrder';

export type RankingOptions<K = unknown> = Pick<OrderOptions<K>, 'compare'>;

interface Candidate<T> extends Indexed {
  readonly value: T;
}

const tooMany = (operator: string): Error =>
  new BufferLimitError(
    operator,
    MAX_BUFFER,
    'the end of the source',
    'the limit',
    '; for more, give a finite count',
  );

/** `worstFirst` runs from the key that is wanted least. */
function keepBest<T>(
  operator: string,
  output: Subscriber<T>,
  count: number,
  keyOf: (value: T) => unknown,
  worstFirst: KeyOrder,
): Rule<T> {
  const heap = createRankedHeap<Candidate<T>>(worstFirst);
  let seen = 0;
  return {
    next(value: T): void {
      const key = keyOf(value);
      seen++;
      // Among equal keys the latest is the worst.
      const candidate = { key, score: worstFirst.scoreOf(key), index: -seen, value };
      if (count === Infinity && seen > MAX_BUFFER) throw tooMany(operator);
      if (seen <= count) heap.push(candidate);
      else if (heap.top && isBefore(worstFirst, heap.top, candidate)) heap.shift(candidate);
    },
    complete(): void {
      const values: T[] = [];
      for (; heap.top; heap.shift()) values.push(heap.top.value);
      while (values.length > 0 && !output.closed) output.next(values.pop() as T);
      output.complete();
    },
    error: (error) => output.error(error),
  };
}

export function takeBest<T, K>(
  operator: 'takeSmallest' | 'takeLargest',
  count: number,
  first: ((value: T) => K) | RankingOptions<K> | undefined,
  second: RankingOptions<K> | undefined,
): MonoTypeOperatorFunction<T> {
  check(operator, 'count', count, aCount);
  const { keyOf, options } = checkKeyAndOptions(operator, first, second, { compare: aSyncFunction });
  const worstFirst = { ...options, descending: operator === 'takeSmallest' };
  return operate(operator, {}, (output) =>
    keepBest(operator, output, count, keyOf, createKeyOrder(operator, worstFirst)),
  );
}
