import type { SchedulerLike, Subscription } from 'rxjs';

/** The longest delay that a platform's timer takes. Given a longer one, it fires at once. */
export const LONGEST_DELAY = 2 ** 31 - 1;

/**
 * Sets a timer, which never fires during this call. `queueScheduler` would do that for a delay of 0, so there the job
 * waits for a millisecond instead.
 */
export function schedule(scheduler: SchedulerLike, job: () => void, delay: number): Subscription {
  let isSet = false;
  let firedEarly = false;
  const timer = scheduler.schedule(() => {
    if (isSet) job();
    else firedEarly = true;
  }, delay);
  isSet = true;
  return firedEarly ? scheduler.schedule(job, 1) : timer;
}
