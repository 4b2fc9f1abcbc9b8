import { isObservable } from 'rxjs';
import { classOf, describe } from './describe';

/** What an argument must be. The wrong type is a `TypeError`; the right type but out of range is a `RangeError`. */
export interface Expectation {
  /** Completes the sentence "It must be …". */
  readonly text: string;
  hasType(value: unknown): boolean;
  inRange?(value: never): boolean;
  /** Returns the rest of the message for a value that has the type, but still cannot work. */
  objection?(value: never): string | undefined;
}

export const isFunction = (value: unknown): boolean => typeof value === 'function';
export const isNumber = (value: unknown): value is number => typeof value === 'number';
export const isString = (value: unknown): value is string => typeof value === 'string';
/** `Infinity` counts as whole. */
export const isWhole = (value: number): boolean => Math.floor(value) === value;

export function hasMethod(value: unknown, name: PropertyKey): boolean {
  return isFunction((value as Record<PropertyKey, unknown> | undefined)?.[name]);
}

export const anything: Expectation = { text: 'anything', hasType: () => true };
export const aFunction: Expectation = { text: 'a function', hasType: isFunction };
const AWAIT_FIRST = 'do the async part first, in orderedMap';
/** A callback whose result is tested or compared at once. A promise would count as `true`, or as a key of its own. */
export const aSyncFunction: Expectation = {
  text: 'a function',
  hasType: isFunction,
  objection: (value: { [Symbol.toStringTag]?: string }) =>
    value[Symbol.toStringTag]?.startsWith('Async')
      ? `must be synchronous, got an async function; ${AWAIT_FIRST}`
      : undefined,
};
export const aBoolean: Expectation = { text: 'a boolean', hasType: (value) => typeof value === 'boolean' };
export const anArray: Expectation = { text: 'an array', hasType: (value) => Array.isArray(value) };
export const anObservable: Expectation = { text: 'an Observable', hasType: isObservable };
export const anObject = (example: string): Expectation => ({
  text: `an object, such as ${example}`,
  hasType: (value) => classOf(value) === 'Object',
});
export const aCount: Expectation = {
  text: 'a whole number of 0 or more',
  hasType: isNumber,
  inRange: (value: number) => value >= 0 && isWhole(value),
};
export const aSize: Expectation = {
  text: 'a whole number of 1 or more',
  hasType: isNumber,
  inRange: (value: number) => value > 0 && isWhole(value),
};
/** The same, without `Infinity`. */
export const finite = (expected: Expectation): Expectation => ({
  ...expected,
  inRange: (value: number) => value < Infinity && expected.inRange!(value as never),
});
export const anAmount: Expectation = {
  text: 'a number >= 0',
  hasType: isNumber,
  inRange: (value: number) => value >= 0,
};

/** The message for a value that is not what it must be. */
export function mustBe(operator: string, name: string, expected: string, value: unknown): string {
  return `${operator}: ${name} must be ${expected}, got ${describe(value)}`;
}

export function check(operator: string, name: string, value: unknown, expected: Expectation): void {
  if (!expected.hasType(value)) throw new TypeError(mustBe(operator, name, expected.text, value));
  if (expected.inRange?.(value as never) === false) {
    throw new RangeError(mustBe(operator, name, expected.text, value));
  }
  const objection = expected.objection?.(value as never);
  if (objection) throw new TypeError(`${operator}: ${name} ${objection}`);
}

/** Returns the result of such a callback. A plain function may return a promise too, and zone.js makes all plain. */
export function refusePromise<T>(operator: string, name: string, result: T): T {
  if (typeof result !== 'object' || !hasMethod(result, 'then')) return result;
  throw new TypeError(`${operator}: ${name} must be synchronous, but returned a promise; ${AWAIT_FIRST}`);
}

/** The same `key`, for where any result but a promise will do. */
export const refusingPromises =
  <T, K>(operator: string, key: (value: T) => K) =>
  (value: T): K =>
    refusePromise(operator, 'key', key(value));
