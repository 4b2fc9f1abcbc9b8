import type { BoardPort } from './boardPort';
import { connectPlainly } from './plainPort';
import type { Port } from './port';
import type { Valve } from './valve';

/** Under this key a valve from `createValve` refers to itself. A copy or a wrapper, whose state may differ, does not. */
export const SELF = Symbol();

/** A valve from `createValve`. It is not known by its class, which would bring that into every bundle. */
export interface OwnValve extends Valve {
  readonly [SELF]: Valve;
  connect(): BoardPort;
}

export const isOwnValve = (valve: Valve): valve is OwnValve => (valve as OwnValve)[SELF] === valve;

export function connect(valve: Valve): Port {
  return isOwnValve(valve) ? valve.connect() : connectPlainly(valve);
}
