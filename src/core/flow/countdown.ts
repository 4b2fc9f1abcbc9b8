import { type SchedulerLike, Subscription } from 'rxjs';

export type StartTimer = (scheduler: SchedulerLike, job: () => void, delay: number) => Subscription;

/** Starts the timer of a `maxWait`. */
export const startWaitTimer: StartTimer = (scheduler, job, delay) => scheduler.schedule(job, delay);

/** A timer may be this many milliseconds late though the thread is idle, and so may a faked one. */
const JITTER = 1;

/**
 * Starts the timer of a `maxIdle`. One that fires late shows that the thread was busy, so a value may be waiting
 * unseen: the inputs then get a turn of the event loop first. Real time must agree, or the clock has only been set.
 */
export const startIdleTimer: StartTimer = (scheduler, job, delay) => {
  const [since, realSince] = [scheduler.now(), performance.now()];
  const timers = new Subscription();
  const fire = (): void => {
    const elapsed = Math.min(scheduler.now() - since, performance.now() - realSince);
    if (elapsed > delay + JITTER) timers.add(scheduler.schedule(job, 0));
    else job();
  };
  timers.add(scheduler.schedule(fire, delay));
  return timers;
};

/** A wait that has begun. Whoever began it cancels it, also when it is over. */
export interface Countdown {
  /** The milliseconds still to wait. */
  remainder(): number;
  cancel(): void;
}

export type StartCountdown = (job: () => void, delay: number) => Countdown;

/** What makes a time limit stand still: an operator's view of its valve. */
export interface Pauses {
  isOpen(): boolean;
  /** Countdowns that stand still while it is not open. */
  pausable(startTimer: StartTimer, scheduler: SchedulerLike): StartCountdown;
}

/** Countdowns that never stand still. Each is one timer. */
export function steadily(startTimer: StartTimer, scheduler: SchedulerLike): StartCountdown {
  return (job, delay) => {
    const since = scheduler.now();
    const timer = startTimer(scheduler, job, delay);
    return {
      remainder(): number {
        const elapsed = scheduler.now() - since;
        // The timer has not fired, so a reading outside its span shows a clock that was set, and counts for nothing.
        return elapsed > 0 && elapsed <= delay ? delay - elapsed : delay;
      },
      cancel: () => timer.unsubscribe(),
    };
  };
}

export function countdownsOf(
  startTimer: StartTimer,
  scheduler: SchedulerLike,
  pauses: Pauses | undefined,
): StartCountdown {
  return pauses ? pauses.pausable(startTimer, scheduler) : steadily(startTimer, scheduler);
}
