import { classOf, describe } from './describe';

/** What an argument must be. The wrong type is a `TypeError`; the right type but out of range is a `RangeError`. */
export type Expectation = [
  text: string,
  hasType: (value: unknown) => boolean,
  inRange?: (value: never) => boolean,
];

export const isFunction = (value: unknown): boolean => typeof value === 'function';
export const isNumber = (value: unknown): value is number => typeof value === 'number';
export const isString = (value: unknown): value is string => typeof value === 'string';
export const isWhole = (value: number): boolean => Math.floor(value) === value;

export const anything: Expectation = ['anything', () => true];
export const aFunction: Expectation = ['a function', isFunction];
export const aBoolean: Expectation = ['a boolean', (value) => typeof value === 'boolean'];
export const anArray: Expectation = ['an array', (value) => Array.isArray(value)];
export const aCount: Expectation = [
  'an integer >= 0',
  isNumber,
  (value: number) => value >= 0 && isWhole(value),
];
export const aSize: Expectation = [
  'an integer > 0',
  isNumber,
  (value: number) => value > 0 && isWhole(value),
];

export function check(operator: string, name: string, value: unknown, expected: Expectation): void {
  const typed = expected[1](value);
  if (!typed || expected[2]?.(value as never) === false) {
    throw new (typed ? RangeError : TypeError)(
      `${operator}: ${name} must be ${expected[0]}, got ${describe(value)}`,
    );
  }
}

/** Returns a checked copy, so that changing the object later changes nothing. `undefined` means "not set". */
export function checkOptions<O extends object>(
  operator: string,
  options: O = {} as O,
  known: Record<keyof O, Expectation>,
): O {
  check(operator, 'options', options, ['an object', (value) => classOf(value) === 'Object']);
  const given = options as Record<string, unknown>;
  const names = Object.keys(known);
  const listed: string[] = [];
  for (const name in given) listed.push(name);

  // An object that gives options through the methods or getters of its class may have other fields for their use.
  const hasMembers = names.some((name) => name in given && !listed.includes(name));
  const unknown = listed.find((name) => !names.includes(name));
  if (unknown !== undefined && !hasMembers) {
    throw new TypeError(
      `${operator}: unknown option ${unknown} (${describe(given[unknown])}); it takes ${names.join(', ')}`,
    );
  }

  const copy: Record<string, unknown> = {};
  for (const [name, expected] of Object.entries<Expectation>(known)) {
    const value = given[name];
    if (value === undefined) continue;
    check(operator, name, value, expected);
    const isMethod = typeof value === 'function' && !listed.includes(name) && expected !== anything;
    copy[name] = isMethod ? value.bind(given) : value;
  }
  return copy as O;
}
