import { type Expectation, isFunction, isString } from '../../core/arguments/check';
import { OutOfOrderError } from '../../core/errors/errors';
import { isBefore, type KeyOrder, type Ranked } from './keyOrder';

export type OutOfOrder<T> = 'error' | 'emit' | 'drop' | ((value: T, inputIndex: number) => void);

export const anOutOfOrder: Expectation = {
  text: "'error', 'emit', 'drop' or a function",
  hasType: (value) => isFunction(value) || isString(value),
  inRange: (value: string) => isFunction(value) || ['error', 'emit', 'drop'].includes(value),
};

/** Call this at a value's turn, with its key as `candidate`. It returns whether the value is to be emitted. */
export type Watermark<T, C> = (candidate: C, value: T, inputIndex: number) => boolean;

/**
 * Remembers the furthest key so far, and deals with the values that sort before it. `startsReversed` tells whether the
 * first two keys of a late value's input ran the other way. If so, the whole input probably does.
 */
export function createWatermark<T, C extends Ranked>(
  operator: string,
  order: KeyOrder,
  outOfOrder: OutOfOrder<T>,
  startsReversed: (order: KeyOrder, late: C) => boolean,
): Watermark<T, C> {
  /** The score starts as `NaN`, so that the first key is never before it. */
  const furthest: Ranked = { key: undefined, score: NaN };

  const acceptsLate: Watermark<T, C> = (candidate, value, inputIndex) => {
    if (outOfOrder === 'error') {
      const isReversed = startsReversed(order, candidate);
      throw new OutOfOrderError(operator, inputIndex, candidate.key, furthest.key, isReversed);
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
