import type { SchedulerLike, Subscription } from 'rxjs';
import { createMoment, type Moment } from './moment';

/** Those that began to wait at the same moment. They share a timer. */
export interface Cohort {
  size: number;
  due: boolean;
  /** The milliseconds still to wait, and the clock's reading when the timer for them was set. */
  remaining: number;
  startedAt: number;
  timer: Subscription | undefined;
}

/**
 * Knows how many of those that wait have waited for `delay`. Only a timer makes them due, so a clock that is set,
 * faked or frozen moves no deadline.
 */
export class Deadline {
  /** How many are due. */
  due = 0;
  /** How many are not due yet. */
  private pending = 0;
  /** The cohorts that have a timer, oldest first, and those that need one. */
  private readonly timed = new Set<Cohort>();
  private readonly untimed: Cohort[] = [];
  /** The cohort that may still be joined. It keeps its timer while it is empty, or each wait would cost one. */
  private newest: Cohort | undefined;
  private readonly moment: Moment;
  private released = false;

  constructor(
    readonly delay: number,
    readonly scheduler: SchedulerLike,
    private readonly onDue: () => void,
  ) {
    this.moment = createMoment(scheduler);
  }

  get oldest(): Cohort | undefined {
    return this.timed.values().next().value;
  }

  /** Begins a wait. It costs no timer if it has ended by the next `run`. */
  join(): Cohort {
    let cohort = this.newest;
    if (!cohort || (cohort.timer && !this.moment.isSame())) {
      if (cohort?.size === 0) this.cancel(cohort);
      cohort = { size: 0, due: false, remaining: this.delay, startedAt: 0, timer: undefined };
      this.newest = cohort;
      this.untimed.push(cohort);
    }
    cohort.size++;
    this.pending++;
    return cohort;
  }

  /** Ends a wait. */
  leave(cohort: Cohort): void {
    cohort.size--;
    if (cohort.due) this.due--;
    else this.pending--;
    if (cohort.size === 0 && cohort !== this.newest) this.cancel(cohort);
  }

  /** Sets the timers that are needed or, if time does not count, holds them all. Call it when all that can go has gone. */
  run(timeCounts = true): void {
    if (!timeCounts || this.pending === 0 || this.released) return this.hold();
    while (this.untimed.length > 0) {
      const cohort = this.untimed.shift()!;
      if (cohort.size > 0) this.start(cohort);
      else this.cancel(cohort);
    }
  }

  release(): void {
    this.released = true;
    this.hold();
  }

  private start(cohort: Cohort): void {
    this.timed.add(cohort);
    cohort.startedAt = this.scheduler.now();
    cohort.timer = this.scheduler.schedule(() => this.expire(cohort), cohort.remaining);
  }

  private expire(cohort: Cohort): void {
    this.cancel(cohort);
    cohort.due = true;
    this.due += cohort.size;
    this.pending -= cohort.size;
    this.onDue();
  }

  private hold(): void {
    this.moment.reset();
    if (this.timed.size === 0) return;
    for (const cohort of this.timed) {
      this.cancel(cohort);
      if (cohort.size === 0) continue;
      // The timer has not fired, so a reading outside its span shows a clock that was set, and counts for nothing.
      const elapsed = this.scheduler.now() - cohort.startedAt;
      if (elapsed > 0 && elapsed <= cohort.remaining) cohort.remaining -= elapsed;
      this.untimed.push(cohort);
    }
  }

  private cancel(cohort: Cohort): void {
    cohort.timer?.unsubscribe();
    this.timed.delete(cohort);
    if (cohort === this.newest) this.newest = undefined;
  }
}
