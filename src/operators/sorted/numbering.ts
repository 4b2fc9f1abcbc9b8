import { identity } from 'rxjs';
import { type Expectation, isNumber, isWhole } from '../../core/arguments/check';

export const aSafeInteger: Expectation = {
  text: 'a safe integer',
  hasType: isNumber,
  inRange: (value) => Number.isSafeInteger(value),
};

export const aModulo: Expectation = {
  text: 'a safe integer of 1 or more',
  hasType: isNumber,
  inRange: (value: number) => value > 0 && Number.isSafeInteger(value),
};

/** How a sender counts. Numbers that wrap are unwrapped, so that a later one is always the larger. */
export interface Numbering {
  readonly aNumber: Expectation;
  /** The unwrapped number that is nearest to `expected`, which is itself unwrapped. */
  unwrap(number: number, expected: number): number;
  wrap(number: number): number;
}

export function numberingOf(modulo: number | undefined): Numbering {
  if (modulo === undefined) return { aNumber: aSafeInteger, unwrap: identity, wrap: identity };
  return {
    aNumber: {
      text: `a whole number from 0 to ${modulo - 1}, since modulo is ${modulo}`,
      hasType: isNumber,
      inRange: (value: number) => value >= 0 && value < modulo && isWhole(value),
    },
    unwrap(number: number, expected: number): number {
      const ahead = (number - (expected % modulo) + modulo) % modulo;
      return expected + (ahead < modulo / 2 ? ahead : ahead - modulo);
    },
    wrap: (number) => number % modulo,
  };
}
