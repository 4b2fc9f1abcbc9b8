import type { SchedulerLike, Subscription } from 'rxjs';
import { remainderOf, type StartTimer } from './countdown';
import { createMoment } from './moment';
import { isLimit } from './wait';

/** Those that began to wait at the same moment. They share a timer. */
export interface Cohort {
  size: number;
  due: boolean;
  /** The milliseconds still to wait, and the clock's reading when the timer for them was set. */
  delay: number;
  since: number;
  timer: Subscription | undefined;
}

/**
 * Knows how many of those that wait have waited long enough. Only a timer makes them due, so a clock that is set,
 * faked or frozen moves no deadline.
 */
export interface Deadline {
  /** How many are due. */
  due: number;
  /** The cohorts that have a timer, oldest first. */
  readonly timed: ReadonlySet<Cohort>;
  /** Begins a wait. It costs no timer if it has ended by the next `run`. */
  join(): Cohort;
  leave(cohort: Cohort): void;
  /** Sets the timers needed or, if time does not count, stops them all. Call it when all that can go has gone. */
  run(timeCounts: boolean): void;
}

/** `undefined` if `delay` is no limit. */
export function createDeadline(
  delay: number | undefined,
  startTimer: StartTimer,
  scheduler: SchedulerLike,
  onDue: () => void,
): Deadline | undefined {
  if (!isLimit(delay)) return undefined;
  const moment = createMoment(scheduler);
  const timed = new Set<Cohort>();
  const untimed: Cohort[] = [];
  /** The cohort that may still be joined. It keeps its timer while it is empty, or each wait would cost one. */
  let newest: Cohort | undefined;
  let waiting = 0;

  const cancel = (cohort: Cohort): void => {
    cohort.timer?.unsubscribe();
    timed.delete(cohort);
    if (cohort === newest) newest = undefined;
  };

  const start = (cohort: Cohort): void => {
    if (cohort.size === 0) return cancel(cohort);
    timed.add(cohort);
    cohort.since = scheduler.now();
    const fallDue = (): void => {
      cancel(cohort);
      cohort.due = true;
      deadline.due += cohort.size;
      onDue();
    };
    cohort.timer = startTimer(scheduler, fallDue, cohort.delay);
  };

  const suspend = (cohort: Cohort): void => {
    cancel(cohort);
    cohort.delay = remainderOf(cohort.delay, cohort.since, scheduler);
    if (cohort.size > 0) untimed.push(cohort);
  };

  const deadline: Deadline = {
    due: 0,
    timed,
    join(): Cohort {
      if (!newest || (newest.timer && !moment.isSame())) {
        if (newest?.size === 0) cancel(newest);
        newest = { size: 0, due: false, delay, since: 0, timer: undefined };
        untimed.push(newest);
      }
      newest.size++;
      waiting++;
      return newest;
    },
    leave(cohort: Cohort): void {
      cohort.size--;
      waiting--;
      if (cohort.due) deadline.due--;
      else if (cohort.size === 0 && cohort !== newest) cancel(cohort);
    },
    run(timeCounts: boolean): void {
      if (timeCounts && waiting > deadline.due) {
        while (untimed.length > 0) start(untimed.shift()!);
      } else {
        moment.reset();
        timed.forEach(suspend);
      }
    },
  };
  return deadline;
}
