import { isObservable } from 'rxjs';
import { aCount, type Expectation } from '../arguments/check';
import type { Checks } from '../arguments/options';
import { aValve, type ValveOptions } from './valve';

/** The options of an operator that closes the valve. */
export interface ConsumerOptions extends ValveOptions {
  /** How many more jobs may wait before it closes the valve, so that slow stages overlap. Needs a valve. Default 0. */
  prefetch?: number;
}

const aFiniteCount: Expectation = {
  ...aCount,
  inRange: (value: number) => value >= 0 && Number.isInteger(value),
};

export const consumerChecks: Checks<ConsumerOptions> = { valve: aValve, prefetch: aFiniteCount };

/** Without a valve, `prefetch` would look like a bound and be none. */
export function checkPrefetch(operator: string, { valve, prefetch }: ConsumerOptions): void {
  if (prefetch && !valve) {
    throw new TypeError(
      `${operator}: prefetch of ${prefetch} needs a valve; set valve, or leave out prefetch`,
    );
  }
}

/** The `prefetch` from this value on. An Observable ends it, since a window of RxJS's that waits loses its values. */
export const prefetchAfter = (value: unknown, prefetch: number): number =>
  typeof value === 'object' && isObservable(value) ? 0 : prefetch;
