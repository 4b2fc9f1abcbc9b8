import { asyncScheduler, type Subscription } from 'rxjs';
import { startTimer, type WaitOptions } from './wait';

/** The held values that arrived at one reading of the clock. They share a timer. */
export interface Cohort {
  readonly arrived: number;
  held: number;
  due: boolean;
  timer?: Subscription;
}

/**
 * Knows whether any held value has waited for `maxWait`. Only a timer makes a value due; the clock just groups
 * arrivals. So a clock that jumps, either way, moves no deadline.
 */
export interface Deadline {
  /** How many held values are due. */
  due: number;
  hold(): Cohort;
  letGo(cohort: Cohort): void;
  /** Call this when all that could go has gone: a value that passes straight through then costs no timer. */
  start(): void;
  /**
   * A reader whose promises are always ready would never let a timer fire. If one is overdue, this returns true and
   * calls `resume` when it has fired.
   */
  pause(resume: () => void): boolean;
  release(): void;
}

export function createDeadline(options: WaitOptions, onDue: () => void): Deadline {
  const { maxWait, scheduler = asyncScheduler } = options;
  /** The cohorts that have a timer, oldest first. */
  const timed = new Set<Cohort>();
  const paused: (() => void)[] = [];
  let newest: Cohort | undefined;

  const stop = (cohort: Cohort): void => {
    timed.delete(cohort);
    cohort.timer?.unsubscribe();
  };

  const start = (cohort = newest): void => {
    if (!cohort?.held || cohort.due || timed.has(cohort)) return;
    timed.add(cohort);
    cohort.timer = startTimer(options, () => {
      stop(cohort);
      cohort.due = true;
      deadline.due += cohort.held;
      onDue();
      for (const resume of paused.splice(0)) resume();
    });
  };

  const deadline: Deadline = {
    due: 0,
    start,
    hold(): Cohort {
      const arrived = scheduler.now();
      if (newest?.arrived !== arrived || newest.due) {
        start();
        newest = { arrived, held: 0, due: false };
      }
      newest.held++;
      return newest;
    },
    letGo(cohort: Cohort): void {
      if (cohort.due) deadline.due--;
      else if (--cohort.held === 0) stop(cohort);
    },
    pause(resume: () => void): boolean {
      const [oldest] = timed;
      return scheduler.now() - oldest?.arrived > maxWait! && paused.push(resume) > 0;
    },
    release(): void {
      newest = undefined;
      timed.forEach(stop);
    },
  };
  return deadline;
}
