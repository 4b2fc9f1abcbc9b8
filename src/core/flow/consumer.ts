import { isObservable } from 'rxjs';
import { aCount, finite } from '../arguments/check';
import type { Checks } from '../arguments/options';

/** The options of an operator that pauses the sources above it while it is full. */
export interface ConsumerOptions {
  /** How many more jobs may wait before it pauses the source, so that slow stages overlap. Default 0. */
  prefetch?: number | undefined;
}

export const consumerChecks: Checks<ConsumerOptions> = { prefetch: /* @__PURE__ */ finite(aCount) };

/** The advice of a consumer that is given more than it may buffer. */
export const SOURCE_DOES_NOT_PAUSE =
  '; the source does not pause: make it with pull or pausable, and use broadcast where a Subject, share, connect, ' +
  'groupBy or an operator with its own observer stands between';

/**
 * Any value that is an Observable may be one of RxJS's windows. A window needs the source to go on, and loses its
 * values if it has to wait, so such a value turns `prefetch` off.
 */
export const mayBeWindow = (value: unknown): boolean => typeof value === 'object' && isObservable(value);
