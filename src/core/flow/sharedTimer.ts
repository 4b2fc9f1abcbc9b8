import type { SchedulerLike, Subscription } from 'rxjs';
import { createHeap, type Heap } from '../structures/heap';
import type { StartTimer } from './countdown';

/** A job's place in the line of a `SharedTimer`. */
export interface Appointment {
  /** When it is due, in the timer's own time. */
  readonly score: number;
  /** Of two that are due together, the lower rank goes first, and then the lower ticket. */
  readonly rank: number;
  readonly ticket: number;
  /** `undefined` once it has run or is cancelled. */
  job: (() => void) | undefined;
}

const createLine = (): Heap<Appointment> =>
  createHeap((a, b) => (a.rank === b.rank ? a.ticket < b.ticket : a.rank < b.rank));

/**
 * Many waits that stand still and go on together. They are kept on a time of their own, with a timer only for the
 * first, so pausing costs the same however many they are.
 */
export class SharedTimer {
  isRunning = false;
  private line = createLine();
  private readonly pending = new Set<Appointment>();
  /** How many cancelled appointments may still be in the line. */
  private cancelled = 0;
  private tickets = 0;
  /** Its own time, when the timer was set or stopped. */
  private time = 0;
  private timer: Subscription | undefined = undefined;
  /** What the timer was set for, and the readings of the scheduler's clock and of real time then. */
  private target = 0;
  private since = 0;
  private realSince = 0;

  constructor(
    private readonly startTimer: StartTimer,
    private readonly scheduler: SchedulerLike,
  ) {}

  /** Only while it stands still. */
  add(job: () => void, delay: number, rank: number): Appointment {
    const appointment = { score: this.time + delay, rank, ticket: this.tickets++, job };
    this.pending.add(appointment);
    this.line.push(appointment);
    return appointment;
  }

  remainderOf({ score }: Appointment): number {
    return Math.max(score - this.now(), 0);
  }

  cancel(appointment: Appointment): void {
    if (!this.pending.delete(appointment)) return;
    appointment.job = undefined;
    if (this.pending.size === 0) this.stop();
    // Its time may hardly ever move, so the cancelled ones cannot be left until they reach the front.
    if (++this.cancelled <= this.pending.size) return;
    this.cancelled = 0;
    this.line = createLine();
    for (const other of this.pending) this.line.push(other);
  }

  run(): void {
    this.isRunning = true;
    const first = this.timer ? undefined : this.first();
    if (!first) return;
    this.target = Math.max(first.score, this.time);
    this.since = this.scheduler.now();
    this.realSince = performance.now();
    this.timer = this.startTimer(this.scheduler, this.fire, this.target - this.time);
  }

  pause(): void {
    this.isRunning = false;
    this.stop();
  }

  private stop(): void {
    this.time = this.now();
    this.timer?.unsubscribe();
    this.timer = undefined;
  }

  /** A reading past the timer's span counts only if real time agrees. Otherwise the clock has been set. */
  private now(): number {
    if (!this.timer) return this.time;
    const span = this.target - this.time;
    const elapsed = this.scheduler.now() - this.since;
    if (elapsed <= span) return this.time + Math.max(elapsed, 0);
    const realElapsed = Math.round(performance.now() - this.realSince);
    return realElapsed > span ? this.time + Math.min(elapsed, realElapsed) : this.time;
  }

  private first(): Appointment | undefined {
    while (this.line.top && !this.line.top.job) this.line.shift();
    return this.line.top;
  }

  private readonly fire = (): void => {
    this.stop();
    this.time = Math.max(this.time, this.target);
    // A job may pause it and let it go on. The rest then wait for the new timer.
    for (let due = this.first(); due && due.score <= this.time; due = this.first()) {
      if (!this.isRunning || this.timer) return;
      const { job } = due;
      this.cancel(due);
      job!();
    }
    if (this.isRunning) this.run();
  };
}
