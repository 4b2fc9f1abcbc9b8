import type { Subscription } from 'rxjs';
import { type Countdown, countdownsOn, type Pacing, type StartTimer } from './countdown';
import { isLimit } from './options';
import { createSameTick } from './sameTick';

export interface Timer {
  /** Starts it, or starts it again from the beginning. Calls in the same tick share a timer. */
  set(): void;
  cancel(): void;
}

/** What the timers of one subscription have in common. */
export interface Timing extends Pacing {
  readonly lifetime: Subscription;
}

/** Calls `job` once `delay` has passed since the last `set`, pauses left out. `undefined` for no limit. */
export function createTimer(
  delay: number | undefined,
  startTimer: StartTimer,
  timing: Timing,
  job: () => void,
): Timer | undefined {
  if (!isLimit(delay)) return undefined;
  const { scheduler, lifetime, pauses } = timing;
  const tick = createSameTick(scheduler);
  const start = countdownsOn(timing, startTimer);
  let countdown: Countdown | undefined;

  const cancel = (): void => {
    countdown?.cancel();
    countdown = undefined;
    tick.reset();
  };

  const fire = (): void => {
    cancel();
    job();
  };

  const set = (): void => {
    if (lifetime.closed || tick.isSame()) return;
    // A countdown that stands still has no timer to share.
    if (pauses?.isPaused) tick.reset();
    countdown?.cancel();
    countdown = start(fire, delay);
  };

  lifetime.add(cancel);
  return { set, cancel };
}
