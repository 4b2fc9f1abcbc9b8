import { type Expectation, isFunction, isString } from '../../core/arguments/check';
import { OutOfOrderError } from '../../core/errors/errors';
import { isBefore, type KeyOrder, type Ranked } from './keyOrder';

export type OutOfOrder<T> = 'error' | 'emit' | 'drop' | ((value: T, inputIndex: number) => void);

export const anOutOfOrder: Expectation = {
  text: "'error', 'emit', 'drop' or a function",
  hasType: (value) => isFunction(value) || isString(value),
  inRange: (value: string) => isFunction(value) || ['error', 'emit', 'drop'].includes(value),
};

/** The key of a value whose turn it is. */
export interface Candidate extends Ranked {
  /** The first two keys of its input. If they run the other way, the whole input probably does. */
  readonly firstKeys: Ranked[];
}

/** Call this at a value's turn. It returns whether the value is to be emitted. */
export type Watermark<T> = (candidate: Candidate, value: T, inputIndex: number) => boolean;

/** Remembers the furthest key so far, and deals with the values that sort before it. */
export function createWatermark<T>(
  operator: string,
  order: KeyOrder,
  outOfOrder: OutOfOrder<T>,
): Watermark<T> {
  /** The score starts as `NaN`, so that the first key is never before it. */
  const furthest: Ranked = { key: undefined, score: NaN };

  const acceptsLate: Watermark<T> = (candidate, value, inputIndex) => {
    if (outOfOrder === 'error') {
      const [first, second] = candidate.firstKeys;
      const startsReversed = !!second && isBefore(order, second, first);
      throw new OutOfOrderError(operator, inputIndex, candidate.key, furthest.key, startsReversed);
    }
    if (typeof outOfOrder === 'function') outOfOrder(value, inputIndex);
    return outOfOrder === 'emit';
  };

  return (candidate, value, inputIndex) => {
    if (isBefore(order, candidate, furthest)) return acceptsLate(candidate, value, inputIndex);
    furthest.key = candidate.key;
    furthest.score = candidate.score;
    return true;
  };
}
