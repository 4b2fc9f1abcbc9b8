import type { Board } from './board';
import type { BoardPort } from './boardPort';
import { connectPlainly } from './plainPort';
import type { Inspectable, Port } from './port';
import type { Valve } from './valve';

/**
 * Under this key a valve from `createValve` refers to itself. A copy or a wrapper, whose state may differ, does not.
 * The key is global, so the ESM and the CommonJS build know each other's valves. Raise its number when `OwnValve`,
 * `BoardPort` or what `inspectValve` reads changes: a valve of another version is then treated as a user's own.
 */
export const SELF = /* @__PURE__ */ Symbol.for('more-rxjs.valve.1');

/** A valve from `createValve`. It is not known by its class, which would bring that into every bundle. */
export interface OwnValve extends Valve {
  readonly [SELF]: Valve;
  readonly board: Board;
  connect(subject: Inspectable): BoardPort;
}

export const isOwnValve = (valve: Valve): valve is OwnValve => (valve as OwnValve)[SELF] === valve;

export function connect(valve: Valve, subject: Inspectable): Port {
  return isOwnValve(valve) ? valve.connect(subject) : connectPlainly(valve);
}
