import { type SchedulerLike, Subscription } from 'rxjs';

/** What makes a time limit stand still: an operator's view of its valve. */
export interface Pauses {
  isOpen(): boolean;
  /** `listener` is called whenever `isOpen` may have changed. */
  onChange(listener: () => void): void;
}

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

/** What remains of a delay whose timer, set at `since`, is stopped now. */
export function remainderOf(delay: number, since: number, scheduler: SchedulerLike): number {
  const elapsed = scheduler.now() - since;
  // The timer has not fired, so a reading outside its span shows a clock that was set, and counts for nothing.
  return elapsed > 0 && elapsed <= delay ? delay - elapsed : delay;
}
