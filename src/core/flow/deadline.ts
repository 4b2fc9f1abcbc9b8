import type { SchedulerLike } from 'rxjs';
import { type Countdown, countdownsOf, type Pauses, type StartCountdown, type StartTimer } from './countdown';
import { createMoment, type Moment } from './moment';
import { isLimit } from './wait';

/** Those that began to wait at the same moment. They share a timer. */
export interface Cohort {
  size: number;
  due: boolean;
  /** The milliseconds still to wait, and the clock's reading when the countdown for them began. */
  delay: number;
  since: number;
  countdown: Countdown | undefined;
}

/**
 * Knows how many of those that wait have waited long enough. Only a timer makes them due, so a clock that is set,
 * faked or frozen moves no deadline.
 */
export class Deadline {
  /** How many are due. */
  due = 0;
  /** The cohorts that have a countdown, oldest first. */
  readonly timed = new Set<Cohort>();
  private readonly untimed: Cohort[] = [];
  /** The cohort that may still be joined. It keeps its countdown while it is empty, or each wait would cost one. */
  private newest: Cohort | undefined = undefined;
  private waiting = 0;
  private readonly moment: Moment;

  constructor(
    private readonly delay: number,
    private readonly startCountdown: StartCountdown,
    private readonly scheduler: SchedulerLike,
    private readonly onDue: () => void,
  ) {
    this.moment = createMoment(scheduler);
  }

  /** Begins a wait. It costs no timer if it has ended by the next `run`. */
  join(): Cohort {
    let cohort = this.newest;
    if (!cohort || (cohort.countdown && !this.moment.isSame())) {
      if (cohort?.size === 0) this.cancel(cohort);
      cohort = { size: 0, due: false, delay: this.delay, since: 0, countdown: undefined };
      this.newest = cohort;
      this.untimed.push(cohort);
    }
    cohort.size++;
    this.waiting++;
    return cohort;
  }

  leave(cohort: Cohort): void {
    cohort.size--;
    this.waiting--;
    if (cohort.due) this.due--;
    else if (cohort.size === 0 && cohort !== this.newest) this.cancel(cohort);
  }

  /** Sets the timers needed or, if time does not count, stops them all. Call it when all that can go has gone. */
  run(timeCounts: boolean): void {
    if (timeCounts && this.waiting > this.due) {
      while (this.untimed.length > 0) this.start(this.untimed.shift()!);
    } else {
      this.moment.reset();
      if (this.timed.size > 0) for (const cohort of this.timed) this.suspend(cohort);
    }
  }

  private start(cohort: Cohort): void {
    if (cohort.size === 0) return this.cancel(cohort);
    this.timed.add(cohort);
    cohort.since = this.scheduler.now();
    cohort.countdown = this.startCountdown(() => this.fallDue(cohort), cohort.delay);
  }

  private fallDue(cohort: Cohort): void {
    this.cancel(cohort);
    cohort.due = true;
    this.due += cohort.size;
    this.onDue();
  }

  private suspend(cohort: Cohort): void {
    cohort.delay = cohort.countdown!.remainder();
    this.cancel(cohort);
    if (cohort.size > 0) this.untimed.push(cohort);
  }

  private cancel(cohort: Cohort): void {
    cohort.countdown?.cancel();
    this.timed.delete(cohort);
    if (cohort === this.newest) this.newest = undefined;
  }
}

/** `undefined` if `delay` is no limit. */
export function createDeadline(
  delay: number | undefined,
  startTimer: StartTimer,
  { scheduler, pauses }: { scheduler: SchedulerLike; pauses?: Pauses },
  onDue: () => void,
): Deadline | undefined {
  if (!isLimit(delay)) return undefined;
  return new Deadline(delay, countdownsOf(startTimer, scheduler, pauses), scheduler, onDue);
}
