import type { SchedulerLike, Subscription } from 'rxjs';
import { isLimit } from './wait';

/** A timer that can be set again and again, and ends with `lifetime`. */
export interface Timer {
  set(): void;
  cancel(): void;
}

/** Calls `job` once `delay` has passed since `set`. `undefined` if `delay` is no limit. */
export function createTimer(
  delay: number | undefined,
  scheduler: SchedulerLike,
  lifetime: Subscription,
  job: () => void,
): Timer | undefined {
  if (!isLimit(delay)) return undefined;
  let timer: Subscription | undefined;
  return {
    set(): void {
      timer = scheduler.schedule(job, delay);
      lifetime.add(timer);
    },
    cancel: () => timer?.unsubscribe(),
  };
}
