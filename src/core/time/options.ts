import type { SchedulerLike } from 'rxjs';
import { type Expectation, hasMethod, isNumber } from '../arguments/check';

export interface SchedulerOptions {
  /** Runs the timers. Default `asyncScheduler`. */
  scheduler?: SchedulerLike | undefined;
}

export interface WaitOptions extends SchedulerOptions {
  /** No value is buffered for longer than this many milliseconds. Default: no limit, and no timer. */
  maxWait?: number | undefined;
}

/** The longest delay that a platform's timer takes. Given a longer one, it fires at once. */
export const LONGEST_DELAY = 2_147_483_647;

export const aTimeLimit: Expectation = {
  text: 'a number of milliseconds from 0 to 2147483647, or Infinity',
  hasType: isNumber,
  inRange: (value: number) => (value >= 0 && value <= LONGEST_DELAY) || value === Infinity,
};

export const aScheduler: Expectation = {
  text: 'a scheduler with schedule and now',
  hasType: (value) => hasMethod(value, 'schedule') && hasMethod(value, 'now'),
};

/** Whether a limit is set. `Infinity` is none. */
export const isLimit = (limit: number | undefined): limit is number => (limit ?? Infinity) < Infinity;
