import { type SchedulerLike, Subscription } from 'rxjs';

export type StartTimer = (scheduler: SchedulerLike, job: () => void, delay: number) => Subscription;

/** Starts a plain timer, such as that of a `maxWait`. */
export const startWaitTimer: StartTimer = (scheduler, job, delay) => scheduler.schedule(job, delay);

/**
 * Returns a function that tells how much of a delay, which starts now, has passed. A reading of the clock past the end
 * of that delay counts only as far as real time agrees. Otherwise the clock has been set, and nothing counts.
 */
export function startStopwatch(scheduler: SchedulerLike, delay: number): () => number {
  const since = scheduler.now();
  const realSince = performance.now();
  return () => {
    const elapsed = scheduler.now() - since;
    if (elapsed <= delay) return Math.max(elapsed, 0);
    const realElapsed = Math.ceil(performance.now() - realSince);
    return realElapsed > delay ? Math.min(elapsed, realElapsed) : 0;
  };
}

/** A timer may be this many milliseconds late though the thread is idle, and so may a faked one. */
const JITTER = 1;

/**
 * Starts the timer of a `maxIdle`. One that fires late shows that the thread was busy, so a value may be waiting
 * unseen: the inputs then get a turn of the event loop first.
 */
export const startIdleTimer: StartTimer = (scheduler, job, delay) => {
  const elapsed = startStopwatch(scheduler, delay);
  const timers = new Subscription();
  const fire = (): void => (elapsed() > delay + JITTER ? timers.add(scheduler.schedule(job, 0)) : job());
  timers.add(scheduler.schedule(fire, delay));
  return timers;
};

/** A wait that has begun. Its owner must cancel it, even after it has ended. */
export interface Countdown {
  /** The milliseconds still to wait. It is negative if the time is over, and a busy thread has kept the timer from firing. */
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

/** Where the timers of one subscription run, and what pauses them. */
export interface Pacing {
  readonly scheduler: SchedulerLike;
  readonly pauses?: Pauses | undefined;
}

export function countdownsOn({ scheduler, pauses }: Pacing, startTimer: StartTimer): StartCountdown {
  return pauses?.pausable(startTimer, scheduler) ?? unpausable(startTimer, scheduler);
}

/** Countdowns that never stand still. Each is one timer. */
export function unpausable(startTimer: StartTimer, scheduler: SchedulerLike): StartCountdown {
  return (job, delay) => {
    const elapsed = startStopwatch(scheduler, delay);
    const timer = startTimer(scheduler, job, delay);
    return { remainder: () => delay - elapsed(), cancel: () => timer.unsubscribe() };
  };
}
