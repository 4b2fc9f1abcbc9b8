import type { SchedulerLike, Subscription } from 'rxjs';
import { createMoment } from './moment';
import { isLimit } from './wait';

export interface Timer {
  /** Starts it, or starts it afresh. The calls of one moment share a timer. */
  set(): void;
  cancel(): void;
}

/** Calls `job` once `delay` has passed since the last `set`, while `lifetime` lasts. `undefined` for no limit. */
export function createTimer(
  delay: number | undefined,
  scheduler: SchedulerLike,
  lifetime: Subscription,
  job: () => void,
): Timer | undefined {
  if (!isLimit(delay)) return undefined;
  const moment = createMoment(scheduler);
  let timer: Subscription | undefined;

  const cancel = (): void => {
    timer?.unsubscribe();
    moment.reset();
  };

  const set = (): void => {
    if (lifetime.closed || moment.isSame()) return;
    timer?.unsubscribe();
    timer = scheduler.schedule(() => {
      cancel();
      job();
    }, delay);
  };

  lifetime.add(cancel);
  return { set, cancel };
}
