import { type Countdown, countdownsOn, type StartTimer, type Timing } from './countdown';
import { isLimit } from './options';
import { createSameTick } from './sameTick';

export interface Timer {
  /** Starts it, or starts it again from the beginning. Calls in the same tick share a timer. */
  set(): void;
  /** Once it has fired, starts it for a further delay. */
  extend(delay: number): void;
  cancel(): void;
}

/** Calls `job` once `delay` has passed since the last `set`, pauses left out. `undefined` for no limit. */
export function createTimer(
  delay: number | undefined,
  startTimer: StartTimer,
  timing: Timing,
  job: (lateBy: number) => void,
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
    const lateBy = Math.max(-(countdown?.remainder() ?? 0), 0);
    cancel();
    job(lateBy);
  };

  const set = (): void => {
    if (lifetime.closed || tick.isSame()) return;
    // A countdown that stands still has no timer to share.
    if (pauses?.isPaused) tick.reset();
    countdown?.cancel();
    countdown = start(fire, delay);
  };

  const extend = (further: number): void => {
    cancel();
    if (!lifetime.closed) countdown = start(fire, further);
  };

  lifetime.add(cancel);
  return { set, extend, cancel };
}
