import { type Expectation, isFunction, isString } from '../../core/arguments/check';
import { isBefore, type KeyOrder, type Ranked } from './keyOrder';

export type OutOfOrder<T> = 'error' | 'emit' | 'drop' | ((value: T, inputIndex: number) => void);

export const anOutOfOrder: Expectation = {
  text: "'error', 'emit', 'drop' or a function",
  hasType: (value) => isFunction(value) || isString(value),
  inRange: (value: string) => isFunction(value) || ['error', 'emit', 'drop'].includes(value),
};

/** Call this at a value's turn, with its key as `candidate`. It returns whether the value is to be emitted. */
export type Watermark<T, C> = (candidate: C, value: T, inputIndex: number) => boolean;

/** Gets a value whose key sorts before `furthest`, and returns whether it is to be emitted all the same. */
export type OnLate<T, C> = (late: C, furthest: Ranked, value: T, inputIndex: number) => boolean;

/** What the option says. `refuse` throws the error. */
export function onLateFor<T, C>(outOfOrder: OutOfOrder<T>, refuse: OnLate<T, C>): OnLate<T, C> {
  if (outOfOrder === 'error') return refuse;
  return (_late, _furthest, value, inputIndex) => {
    if (typeof outOfOrder === 'function') outOfOrder(value, inputIndex);
    return outOfOrder === 'emit';
  };
}

/** Remembers the furthest key so far, and hands the values that sort before it to `onLate`. */
export function createWatermark<T, C extends Ranked>(order: KeyOrder, onLate: OnLate<T, C>): Watermark<T, C> {
  /** The score starts as `NaN`, so that the first key is never before it. */
  const furthest: Ranked = { key: undefined, score: NaN };

  return (candidate, value, inputIndex) => {
    if (isBefore(order, candidate, furthest)) return onLate(candidate, furthest, value, inputIndex);
    furthest.key = candidate.key;
    furthest.score = candidate.score;
    return true;
  };
}
