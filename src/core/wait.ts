import { asyncScheduler, type SchedulerLike, type Subscription } from 'rxjs';
import { type Expectation, isFunction, isNumber } from './check';

export interface WaitOptions {
  /** No value is held longer than this many milliseconds. Default: no limit, and no timer. */
  maxWait?: number;
  /** Runs the timers of `maxWait`. Default `asyncScheduler`. */
  scheduler?: SchedulerLike;
}

export const waitChecks: Record<keyof WaitOptions, Expectation> = {
  // Platform timers fire at once when given a longer delay.
  maxWait: [
    '>= 0 and < 2^31',
    isNumber,
    (value: number) => (value >= 0 && value < 2 ** 31) || value === Infinity,
  ],
  scheduler: [
    'a scheduler, with the methods schedule and now',
    (value) =>
      isFunction((value as SchedulerLike | null)?.schedule) && isFunction((value as SchedulerLike).now),
  ],
};

/** Whether there is a limit to how long a value waits. */
export const waits = ({ maxWait = Infinity }: WaitOptions): boolean => maxWait < Infinity;

/** Calls `job` after `maxWait`. */
export function startTimer(
  { maxWait, scheduler = asyncScheduler }: WaitOptions,
  job: () => void,
): Subscription {
  return scheduler.schedule(job, maxWait);
}
