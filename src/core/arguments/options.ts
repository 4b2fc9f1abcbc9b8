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
  const isLiteral = options !== null && Object.getPrototypeOf(options) === Object.prototype;
  if (!isLiteral && classOf(options) !== 'Object') {
    throw new TypeError(mustBe(operator, 'options', 'an object', options));
  }

  const copy: Record<string, unknown> = {};
  // Any other object may inherit options. Asking a literal for each would cost a short pipe a twentieth of its time.
  for (const name of Object.keys(isLiteral ? options : { ...options, ...checks })) {
    const value = (options as Record<string, unknown>)[name];
    if (!Object.prototype.hasOwnProperty.call(checks, name)) {
      const known = Object.keys(checks).join(', ');
      throw new TypeError(`${operator}: unknown option ${name} (${describe(value)}); it takes ${known}`);
    }
    if (value === undefined) continue;
    check(operator, name, value, checks[name as keyof O]);
    copy[name] = value;
  }
  return copy as O;
}
