import type { SchedulerLike, Subscription } from 'rxjs';
import {
  aFunction,
  anything,
  aSize,
  aSyncFunction,
  check,
  type Expectation,
  finite,
  isNumber,
} from '../../core/arguments/check';
import { checkOptions } from '../../core/arguments/options';
import { Queue } from '../../core/structures/queue';
import { startWaitTimer } from '../../core/time/countdown';
import { LONGEST_DELAY } from '../../core/time/options';
import type { Job } from './backlog';

export interface Rate<V = never> {
  /** How many calls may start. A burst may use them all at once. With `weight`, the most that they may weigh. */
  count: number;
  /** The length of the sliding window, in milliseconds. */
  per: number;
  /** What a call costs, at most `count`. For `batchMap` it gets the batch. Default 1. */
  weight?: ((value: V) => number) | undefined;
}

const aPeriod: Expectation = {
  text: 'a number of milliseconds above 0, up to 2147483647',
  hasType: isNumber,
  inRange: (value: number) => value > 0 && value <= LONGEST_DELAY,
};

export function checkRate(operator: string, rate: Rate): Rate {
  const { count, per, weight } = checkOptions(operator, rate, {
    count: anything,
    per: anything,
    weight: aFunction,
  });
  check(operator, 'rate.count', count, finite(aSize));
  check(operator, 'rate.per', per, aPeriod);
  if (weight) check(operator, 'rate.weight', weight, aSyncFunction);
  return { count, per, weight };
}

/** The share by which weights may exceed the count: a decimal such as 0.05 is stored a little too large. */
const TOLERANCE = 1e-13;

/** A sum of fractions that keeps what rounding takes from it, so that it does not drift (Neumaier's method). */
class Sum {
  private rounded = 0;
  private lost = 0;

  get value(): number {
    return this.rounded + this.lost;
  }

  add(amount: number): void {
    const { rounded } = this;
    this.rounded += amount;
    const isSmaller = Math.abs(amount) < Math.abs(rounded);
    this.lost += isSmaller ? rounded - this.rounded + amount : amount - this.rounded + rounded;
  }
}

/** Keeps the calls of one subscription within a rate. */
export class RateLimiter {
  /** The times of the starts that may still be in the window, oldest first. */
  private readonly starts = new Queue<number>();
  /** What each of those weighed, and the sum of that. */
  private readonly weights = new Queue<number>();
  private readonly load = new Sum();
  /**
   * A clock of its own that never goes back. The scheduler's clock moves it forward, and so does a timer, in case that
   * clock is frozen.
   */
  private time = 0;
  private reading: number;
  private timer: Subscription | undefined = undefined;

  constructor(
    private readonly operator: string,
    private readonly rate: Rate,
    private readonly scheduler: SchedulerLike,
    private readonly onRoom: () => void,
  ) {
    this.reading = scheduler.now();
  }

  /** A job is waiting for room. */
  get isWaitedFor(): boolean {
    return this.timer !== undefined;
  }

  /** How many jobs are worth having at hand. With weights, only weighing the first tells whether a second fits. */
  get room(): number {
    if (this.isWaitedFor) return 0;
    return this.rate.weight ? 1 : this.rate.count;
  }

  /** What a job costs. The user's function is asked once for each job. */
  weightOf(job: Job<unknown>): number {
    const { weight, count } = this.rate;
    if (job.weight !== undefined) return job.weight;
    job.weight = weight!(job.value as never);
    check(this.operator, 'the result of rate.weight', job.weight, {
      text: `a number from 0 to rate.count, which is ${count}`,
      hasType: isNumber,
      inRange: (value: number) => value >= 0 && value <= count,
    });
    return job.weight;
  }

  /** Call this only for a job that could start otherwise. After `false`, `onRoom` is called when to try again. */
  allowsStart(weight: number): boolean {
    if (this.isWaitedFor) return false;
    const { starts, rate } = this;
    const now = this.now();
    while (starts.size > 0 && starts.at(0) + rate.per <= now) {
      starts.shift();
      this.load.add(-this.weights.shift());
    }
    if (this.load.value + weight <= rate.count * (1 + TOLERANCE)) return true;
    this.waitUntil(starts.at(0) + rate.per);
    return false;
  }

  countStart(weight: number): void {
    if (weight === 0) return;
    this.load.add(weight);
    this.weights.push(weight);
    this.starts.push(this.now());
  }

  cancel(): void {
    this.timer?.unsubscribe();
    this.timer = undefined;
  }

  private now(): number {
    const reading = this.scheduler.now();
    this.time += Math.max(reading - this.reading, 0);
    this.reading = reading;
    return this.time;
  }

  private waitUntil(end: number): void {
    const from = this.time;
    const fire = (): void => {
      this.cancel();
      // A real timer can fire a millisecond before the clock says so. Only in that case is the clock believed, and the
      // millisecond waited out.
      const now = this.now();
      if (now === from || now < end - 1) this.time = end;
      this.onRoom();
    };
    this.timer = startWaitTimer(this.scheduler, fire, end - from);
  }
}
