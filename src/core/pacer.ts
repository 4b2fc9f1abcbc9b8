import { asyncScheduler, type SchedulerLike, Subscription } from 'rxjs';
import type { Cohort, Deadline } from './deadline';

/** A timer that seems this many milliseconds late is, the first time, put down to a clock that was set. */
const LEAP = 1000;
/** After this many reads in which the scheduler's clock has stood still, real time is consulted. */
const STANDSTILL = 32;

/** How long the oldest timer has been pending, by the scheduler's clock and in real time. */
interface Watch {
  readonly cohort: Cohort;
  since: number;
  realSince: number;
  reads: number;
  leapt: boolean;
}

/**
 * Reading promises that are always ready never lets a timer fire. So when one looks overdue, reading pauses for a turn
 * of the event loop. A clock that misleads costs that turn, and no more.
 */
export class Pacer {
  private watch: Watch | undefined;
  private pausing: Subscription | undefined;

  constructor(
    private readonly deadline: Deadline,
    private readonly resume: () => void,
  ) {}

  /** Call this before each read. If it says no, `resume` is called later. */
  mayRead(): boolean {
    const cohort = this.deadline.oldest;
    if (this.pausing || !cohort) return !this.pausing;
    if (this.watch?.cohort !== cohort) {
      this.watch = { cohort, since: cohort.startedAt, realSince: performance.now(), reads: 0, leapt: false };
    }
    if (this.isOverdue(this.watch)) this.pause([this.deadline.scheduler]);
    else if (this.isOverdueInRealTime(this.watch)) this.pause([this.deadline.scheduler, asyncScheduler]);
    else return true;
    return false;
  }

  release(): void {
    this.pausing?.unsubscribe();
    this.pausing = undefined;
  }

  private isOverdue(watch: Watch): boolean {
    const now = this.deadline.scheduler.now();
    const lateness = now - watch.since - this.deadline.delay;
    watch.reads = now > watch.since ? 0 : watch.reads + 1;
    if (lateness <= 0) return false;
    watch.since = now;
    if (lateness < LEAP || watch.leapt) return true;
    watch.leapt = true;
    return false;
  }

  private isOverdueInRealTime(watch: Watch): boolean {
    if (watch.reads < STANDSTILL || performance.now() - watch.realSince <= this.deadline.delay) return false;
    watch.realSince = performance.now();
    return true;
  }

  /** Pauses until the first of the schedulers has had a turn. */
  private pause(schedulers: SchedulerLike[]): void {
    const pausing = new Subscription();
    this.pausing = pausing;
    const end = (): void => {
      this.release();
      this.resume();
    };
    for (const scheduler of schedulers) pausing.add(scheduler.schedule(end, 0));
  }
}
