import type { SchedulerLike, Subscription } from 'rxjs';
import { type Cancellable, CancellableHeap } from '../structures/cancellableHeap';
import { startStopwatch, type StartTimer } from './countdown';

/** A job that waits in a `SharedTimer`. */
export interface TimerEntry extends Cancellable {
  /** When it is due, in the timer's own time. */
  readonly score: number;
  /**
   * Of two jobs that are due together, the one with the lower rank runs first, and then the one that was added first.
   */
  readonly rank: number;
  readonly sequence: number;
  readonly job: () => void;
}

/**
 * Many waits that are paused and resumed together. They are measured on a clock of its own that stops during a pause,
 * and only the first has a real timer. So a pause costs the same for any number of waits.
 */
export class SharedTimer {
  isRunning = false;
  private readonly entries = new CancellableHeap<TimerEntry>((a, b) =>
    a.rank === b.rank ? a.sequence < b.sequence : a.rank < b.rank,
  );
  private added = 0;
  /** The reading of its own clock when the timer was last set or stopped. */
  private time = 0;
  private timer: Subscription | undefined = undefined;
  /** What the timer was set for. */
  private target = 0;
  private elapsed!: () => number;

  constructor(
    private readonly startTimer: StartTimer,
    private readonly scheduler: SchedulerLike,
  ) {}

  /** Call this only during a pause. */
  add(job: () => void, delay: number, rank: number): TimerEntry {
    const entry = { score: this.time + delay, rank, sequence: this.added++, job, isCancelled: false };
    this.entries.push(entry);
    return entry;
  }

  remainderOf({ score }: TimerEntry): number {
    return score - this.now();
  }

  cancel(entry: TimerEntry): void {
    if (entry.isCancelled) return;
    this.entries.cancel(entry);
    if (this.entries.size === 0) this.stop();
  }

  run(): void {
    this.isRunning = true;
    const first = this.timer ? undefined : this.entries.first();
    if (!first) return;
    this.target = Math.max(first.score, this.time);
    this.elapsed = startStopwatch(this.scheduler, this.target - this.time);
    this.timer = this.startTimer(this.scheduler, () => this.fire(), this.target - this.time);
  }

  pause(): void {
    this.isRunning = false;
    this.stop();
  }

  /** The first entry whose time was already over when the pause began, if any. */
  firstOverdue(): TimerEntry | undefined {
    const first = this.entries.first();
    return first && first.score < this.time ? first : undefined;
  }

  private stop(): void {
    this.time = this.now();
    this.timer?.unsubscribe();
    this.timer = undefined;
  }

  private now(): number {
    return this.timer ? this.time + this.elapsed() : this.time;
  }

  private fire(): void {
    this.stop();
    this.time = Math.max(this.time, this.target);
    // A job may pause this timer and resume it. The remaining jobs then wait for the new real timer.
    for (let due = this.entries.first(); due && due.score <= this.time; due = this.entries.first()) {
      if (!this.isRunning || this.timer) return;
      this.cancel(due);
      due.job();
    }
    if (this.isRunning) this.run();
  }
}
