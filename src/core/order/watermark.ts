import { type Expectation, isFunction, isString } from '../arguments/check';
import { OutOfOrderError } from '../errors/errors';
import { isBefore, type KeyOrder, type Ranked } from './keyOrder';

export type OutOfOrder<T> = 'error' | 'emit' | 'drop' | ((value: T, inputIndex: number) => void);

export const anOutOfOrder: Expectation = {
  text: "'error', 'emit', 'drop' or a function",
  hasType: (value) => isFunction(value) || isString(value),
  inRange: (value: string) => isFunction(value) || ['error', 'emit', 'drop'].includes(value),
};

/** Call this at a value's turn. It returns whether the value is to be emitted. */
export type Watermark<T> = (ranked: Ranked, value: T, inputIndex: number) => boolean;

/** Remembers the furthest key so far, and deals with the values that sort before it. */
export function createWatermark<T>(
  operator: string,
  order: KeyOrder,
  outOfOrder: OutOfOrder<T>,
): Watermark<T> {
  /** Until there is a key, no score is below or equal to this. */
  const furthest: Ranked = { key: undefined, score: NaN };

  const admitsLate: Watermark<T> = ({ key }, value, inputIndex) => {
    if (outOfOrder === 'error') throw new OutOfOrderError(operator, inputIndex, key, furthest.key);
    if (typeof outOfOrder === 'function') outOfOrder(value, inputIndex);
    return outOfOrder === 'emit';
  };

  return (ranked, value, inputIndex) => {
    if (isBefore(order, ranked, furthest)) return admitsLate(ranked, value, inputIndex);
    furthest.key = ranked.key;
    furthest.score = ranked.score;
    return true;
  };
}
