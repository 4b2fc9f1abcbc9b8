import type { SchedulerLike, Subscription } from 'rxjs';
import { type Pauses, remainderOf, type StartTimer } from './countdown';
import { createMoment } from './moment';
import { isLimit } from './wait';

export interface Timer {
  /** Starts it, or starts it afresh. The calls of one moment share a timer. */
  set(): void;
  cancel(): void;
}

/** What the timers of one subscription have in common. */
export interface Timing {
  readonly scheduler: SchedulerLike;
  readonly lifetime: Subscription;
  readonly pauses: Pauses | undefined;
}

/** Calls `job` once `delay` has passed since the last `set`, pauses left out. `undefined` for no limit. */
export function createTimer(
  delay: number | undefined,
  startTimer: StartTimer,
  { scheduler, lifetime, pauses }: Timing,
  job: () => void,
): Timer | undefined {
  if (!isLimit(delay)) return undefined;
  const moment = createMoment(scheduler);
  let timer: Subscription | undefined;
  /** What was still to wait at `since`, or `undefined` if it is not set. */
  let remaining: number | undefined;
  let since = 0;

  const stop = (): void => {
    timer?.unsubscribe();
    timer = undefined;
  };

  const cancel = (): void => {
    stop();
    moment.reset();
    remaining = undefined;
  };

  const fire = (): void => {
    cancel();
    job();
  };

  /** Makes the timer run or stand, as the valve says. */
  const update = (): void => {
    if (remaining === undefined) return;
    if (pauses?.isOpen() === false) {
      if (timer) remaining = remainderOf(remaining, since, scheduler);
      stop();
      moment.reset();
    } else if (!timer) {
      since = scheduler.now();
      timer = startTimer(scheduler, fire, remaining);
    }
  };

  const set = (): void => {
    if (lifetime.closed || moment.isSame()) return;
    stop();
    remaining = delay;
    update();
  };

  pauses?.onChange(update);
  lifetime.add(cancel);
  return { set, cancel };
}
