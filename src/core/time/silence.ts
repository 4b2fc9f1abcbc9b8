import { type Countdown, countdownsOn, startIdleTimer } from './countdown';
import { LONGEST_DELAY } from './options';
import { createTimer, type Timer, type Timing } from './timer';

export interface Silence extends Timer {
  /** For how many milliseconds the silence has lasted, as far as a timer has shown. Negative before `maxIdle`. */
  readonly lasted: number;
  /** Has `onTime` called again when the silence has lasted this long in all. */
  waitUntil(length: number): void;
}

/**
 * Measures a silence that may have to last longer than `maxIdle`, pauses left out. `set` starts it anew, and `onTime` is
 * called when it has lasted `maxIdle`. `undefined` if that is no limit.
 */
export function createSilence(
  maxIdle: number | undefined,
  timing: Timing,
  onTime: () => void,
): Silence | undefined {
  const { lifetime } = timing;
  let lasted = -Infinity;
  let further: Countdown | undefined;

  const timer = createTimer(maxIdle, startIdleTimer, timing, () => {
    lasted = maxIdle!;
    onTime();
  });
  if (!timer) return undefined;
  const start = countdownsOn(timing, startIdleTimer);

  const reset = (): void => {
    further?.cancel();
    further = undefined;
    lasted = -Infinity;
  };
  lifetime.add(reset);

  return {
    get lasted(): number {
      return lasted;
    },
    set(): void {
      reset();
      timer.set();
    },
    cancel(): void {
      reset();
      timer.cancel();
    },
    waitUntil(length: number): void {
      if (lifetime.closed || lasted < 0 || length === Infinity) return;
      const delay = Math.min(length - lasted, LONGEST_DELAY);
      const end = delay < LONGEST_DELAY ? length : lasted + delay;
      further = start(() => {
        // The time by which this timer is late counts too, or the lateness of many short waits would add up.
        lasted = end - Math.min(further!.remainder(), 0);
        further!.cancel();
        onTime();
      }, delay);
    },
  };
}
