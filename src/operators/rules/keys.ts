import { check, type Expectation, isNumber, isString } from '../../core/check';
import { classOf, describe } from '../../core/describe';

/** The keys that can be ordered without `compare`. */
export type SortKey = number | bigint | string | Date;

export interface KeyOrder {
  /** A number that orders keys as far as a number can. Refuses a key that has no order. */
  scoreOf(key: unknown, inputIndex: number): number;
  /** Whether `a` sorts before `b`, for keys of equal score. */
  precedes(a: unknown, b: unknown): boolean;
}

const aNumber: Expectation = ['a number', isNumber];

/** `NaN` for a key that has no order. Strings all score alike. */
function numberFor(key: unknown): number {
  if (isNumber(key)) return key;
  if (isString(key)) return 0;
  return typeof key === 'bigint' || classOf(key) === 'Date' ? Number(key) : NaN;
}

/** The order of the keys of one subscription. */
export function createKeyOrder<K>(
  operator: string,
  compare: ((a: K, b: K) => number) | undefined,
  descending: boolean | undefined,
): KeyOrder {
  const sign = descending ? -1 : 1;
  /** Strings and the other keys have no order among each other, so the first key settles which these are. */
  let first: unknown;

  return {
    scoreOf(key: unknown, inputIndex: number): number {
      if (compare) return 0;
      // The usual case, which needs none of the calls below.
      if (typeof key === 'number' && typeof first === 'number' && !Number.isNaN(key)) return key * sign;
      first ??= key;
      const score = numberFor(key);
      if (Number.isNaN(score) || isString(key) !== isString(first)) {
        const expected = Number.isNaN(score)
          ? 'a number, bigint, string or valid Date (or set compare)'
          : `comparable with ${describe(first)}`;
        check(operator, `a key of input ${inputIndex}`, key, [expected, () => false]);
      }
      return score * sign;
    },
    precedes(a: unknown, b: unknown): boolean {
      if (!compare) return descending ? (b as SortKey) < (a as SortKey) : (a as SortKey) < (b as SortKey);
      const order = compare(a as K, b as K);
      check(operator, 'the result of compare', order, aNumber);
      return order * sign < 0;
    },
  };
}
