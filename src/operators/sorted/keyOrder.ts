import { aBoolean, aSyncFunction, isNumber, isString, mustBe } from '../../core/arguments/check';
import { classOf, describe } from '../../core/arguments/describe';
import type { Checks } from '../../core/arguments/options';
import { Heap } from '../../core/structures/heap';

/** The keys that can be ordered without `compare`. */
export type SortKey = number | bigint | string | Date;

export interface OrderOptions<K = unknown> {
  /** The order of the keys, as for `Array.sort`. With it, keys may be anything. */
  compare?: ((a: K, b: K) => number) | undefined;
  /** The order runs from the largest key to the smallest. Default `false`. */
  descending?: boolean | undefined;
}

export const orderChecks: Checks<OrderOptions> = { compare: aSyncFunction, descending: aBoolean };

/** Options that have `compare`. Their overloads come first: TypeScript types a callback by the first that it tries. */
export type Comparing<O, K> = O & { compare: (a: K, b: K) => number };

/**
 * A key and its score: a number that sorts as the key does. Keys with equal scores, such as all strings, need a
 * comparison.
 */
export interface Ranked {
  key: unknown;
  score: number;
}

export interface KeyOrder {
  /** Refuses a key that has no order. `inputIndex` is for the error, where there are several inputs. */
  scoreOf(key: unknown, inputIndex?: number): number;
  /** Whether `a` sorts before `b`, for keys of equal score. */
  precedes(a: unknown, b: unknown): boolean;
}

export function isBefore(order: KeyOrder, a: Ranked, b: Ranked): boolean {
  return a.score === b.score ? order.precedes(a.key, b.key) : a.score < b.score;
}

/** Advice for an input whose first two keys are out of order, since all of them probably are. */
export const REVERSED = '; its first two keys run the other way, so check descending';

/** `NaN` for a key that has no order. Strings all score alike. */
function numberFor(key: unknown): number {
  if (isNumber(key)) return key;
  if (isString(key)) return 0;
  return typeof key === 'bigint' || classOf(key) === 'Date' ? Number(key) : NaN;
}

/**
 * Throws if `compare` has returned something other than a number. `NaN` is allowed for identical keys, since `Infinity
 * - Infinity` gives it.
 */
function checkOrder(operator: string, order: unknown, a: unknown, b: unknown): void {
  const name = 'the result of compare';
  if (!isNumber(order)) throw new TypeError(mustBe(operator, name, 'a number', order));
  if (Object.is(a, b)) return;
  throw new RangeError(
    `${mustBe(operator, name, 'a number', order)} for the keys ${describe(a)} and ${describe(b)}`,
  );
}

/** The order of the keys of one subscription. */
export function createKeyOrder<K>(operator: string, { compare, descending }: OrderOptions<K>): KeyOrder {
  const sign = descending ? -1 : 1;
  /** Strings cannot be compared with the other kinds of key, so the first key decides which kind all must be. */
  let first: unknown;

  const scoreAny = (key: unknown, inputIndex: number | undefined): number => {
    first ??= key;
    const score = numberFor(key);
    if (!Number.isNaN(score) && isString(key) === isString(first)) return score * sign;
    const name = inputIndex === undefined ? 'a key' : `a key of input ${inputIndex}`;
    const expected = Number.isNaN(score)
      ? 'a number, bigint, string or valid Date (or set compare)'
      : `comparable with ${describe(first)}`;
    throw new TypeError(mustBe(operator, name, expected, key));
  };

  return {
    scoreOf(key: unknown, inputIndex?: number): number {
      // The usual cases, which need none of the calls in `scoreAny`.
      if (typeof key === 'number' && typeof first === 'number' && !Number.isNaN(key)) return key * sign;
      if (compare || (typeof key === 'string' && typeof first === 'string')) return 0;
      return scoreAny(key, inputIndex);
    },
    precedes(a: unknown, b: unknown): boolean {
      if (!compare) return descending ? (b as SortKey) < (a as SortKey) : (a as SortKey) < (b as SortKey);
      const order = compare(a as K, b as K);
      if (!isNumber(order) || Number.isNaN(order)) checkOrder(operator, order, a, b);
      return order * sign < 0;
    },
  };
}

/** Between equal keys, the lower `index` goes first. */
export interface Indexed extends Ranked {
  readonly index: number;
}

/** A heap in the order of its items' keys. */
export function createRankedHeap<T extends Indexed>({ precedes }: KeyOrder): Heap<T> {
  // One comparison settles a tie of scores.
  return new Heap<T>((a, b) => (a.index < b.index ? !precedes(b.key, a.key) : precedes(a.key, b.key)));
}
