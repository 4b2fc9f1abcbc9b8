import { anything, check, type Expectation, mustBe } from './check';
import { classOf, describe } from './describe';

/** What each of an operator's options must be. */
export type Checks<O> = Record<keyof O, Expectation>;

/** Returns a checked copy, so that changing the object later changes nothing. `undefined` means "not set". */
export function checkOptions<O extends object>(
  operator: string,
  options: O | undefined,
  checks: Checks<O>,
): O {
  if (options === undefined) return {} as O;
  if (classOf(options) !== 'Object') throw new TypeError(mustBe(operator, 'options', 'an object', options));
  const given = options as Record<string, unknown>;
  const names = Object.keys(checks);
  const fields: string[] = [];
  for (const name in given) fields.push(name);

  /** It is a method or a getter of the object's class. */
  const isMember = (name: string): boolean => name in given && !fields.includes(name);

  // A class with methods or getters may have fields of its own for them, so its unknown fields are not taken for
  // typos.
  const unknown = fields.find((name) => !names.includes(name));
  if (unknown !== undefined && !names.some(isMember)) {
    throw new TypeError(
      `${operator}: unknown option ${unknown} (${describe(given[unknown])}); it takes ${names.join(', ')}`,
    );
  }

  const copy: Record<string, unknown> = {};
  for (const name of names) {
    const value = given[name];
    if (value === undefined) continue;
    const expected = checks[name as keyof O];
    check(operator, name, value, expected);
    const isMethod = typeof value === 'function' && isMember(name) && expected !== anything;
    copy[name] = isMethod ? value.bind(given) : value;
  }
  return copy as O;
}
