import type { SchedulerLike, Subscription } from 'rxjs';

/**
 * Tells whether things happen in the same tick, that is, with no time passing between them. Those can share a timer.
 */
export interface SameTick {
  /** Whether it is certain that no time has passed since the last call. */
  isSame(): boolean;
  /** Forgets the current tick, and cancels its timer. */
  reset(): void;
}

/**
 * A clock that has moved shows that time has passed. One that has not moved may be frozen. So when a reading repeats,
 * a timer of 0 ms is set as well, and the tick lasts until that fires.
 */
export function createSameTick(scheduler: SchedulerLike): SameTick {
  let reading: number | undefined;
  let probe: Subscription | undefined;

  const reset = (): void => {
    probe?.unsubscribe();
    probe = undefined;
    reading = undefined;
  };

  const isSame = (): boolean => {
    const now = scheduler.now();
    if (now !== reading) {
      reset();
      reading = now;
      return false;
    }
    if (probe) return true;
    probe = scheduler.schedule(reset, 0);
    return false;
  };

  return { isSame, reset };
}
