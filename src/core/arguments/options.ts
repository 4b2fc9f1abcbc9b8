import { check, type Expectation, mustBe } from './check';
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
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new TypeError(
      `${operator}: unknown option ${unknown} (${describe(given[unknown])}); it takes ${names.join(', ')}`,
    );
  }

  const copy: Record<string, unknown> = {};
  for (const name of names) {
    const value = given[name];
    if (value === undefined) continue;
    check(operator, name, value, checks[name as keyof O]);
    copy[name] = value;
  }
  return copy as O;
}
