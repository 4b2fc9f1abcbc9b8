import { type SchedulerLike, Subscription } from 'rxjs';

export type StartTimer = (scheduler: SchedulerLike, job: () => void, delay: number) => Subscription;

/** Starts a plain timer, such as that of a `maxWait`. */
export const startWaitTimer: StartTimer = (scheduler, job, delay) => scheduler.schedule(job, delay);

/**
 * Returns a function that tells how much of a delay, which starts now, has passed. A reading of the clock past the end
 * of that delay counts only as far as real time agrees. Otherwise the clock has been set, and nothing counts.
 */
function startStopwatch(scheduler: SchedulerLike, delay: number): () => number {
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

/** What makes a time limit stand still. */
export interface Pauses {
  readonly isPaused: boolean;
  /** Without this, `isPaused` may miss a pause in which no value is waiting. */
  noteTimeLimit(): void;
  /** Calls `listener` at each change, until the returned function is called. */
  watchPauses(listener: () => void): () => void;
}

/** Where the timers of one subscription run, how long they may, and what pauses them. */
export interface Timing {
  readonly scheduler: SchedulerLike;
  readonly lifetime: Subscription;
  readonly pauses?: Pauses | undefined;
}

export function countdownsOn({ scheduler, pauses }: Timing, startTimer: StartTimer): StartCountdown {
  const start: StartCountdown = (job, delay) => {
    const elapsed = startStopwatch(scheduler, delay);
    const timer = startTimer(scheduler, job, delay);
    return { remainder: () => delay - elapsed(), cancel: () => timer.unsubscribe() };
  };
  pauses?.noteTimeLimit();
  return pauses ? (job, delay) => standingStill(pauses, start, job, delay) : start;
}

/**
 * A countdown that is started again after a pause, with what remained of it. One that a pause finds overdue keeps its
 * timer, and only its job waits: on a busy thread, the next pause could always come before a new timer.
 */
function standingStill(pauses: Pauses, start: StartCountdown, job: () => void, delay: number): Countdown {
  let running: Countdown | undefined;
  let hasFired = false;

  const remainder = (): number => (running && delay >= 0 ? running.remainder() : delay);

  const fire = (): void => {
    hasFired = true;
    update();
  };

  const update = (): void => {
    if (pauses.isPaused) {
      delay = remainder();
      if (delay < 0) return;
      running?.cancel();
      running = undefined;
    } else if (hasFired) {
      stopWatching();
      job();
    } else {
      running ??= start(fire, delay);
    }
  };

  const stopWatching = pauses.watchPauses(update);
  update();
  return {
    remainder,
    cancel(): void {
      stopWatching();
      running?.cancel();
    },
  };
}
