import { type Countdown, countdownsOn, type StartCountdown, type StartTimer, type Timing } from './countdown';
import { isLimit } from './options';
import { createSameTick, type SameTick } from './sameTick';

/** The values or lanes that began to wait in the same tick. They share a timer. */
export interface WaitGroup {
  size: number;
  due: boolean;
  /** The milliseconds still to wait, and the clock's reading when the countdown for them began. */
  delay: number;
  since: number;
  countdown: Countdown | undefined;
  /** Once it has been suspended: the value of `countedTime` at which it is due. */
  end: number;
}

/**
 * Up to this many suspended groups each get a countdown again. More of them share one, since otherwise every value
 * that has to wait would set a timer for each silent input.
 */
const FEW = 3;

/**
 * Counts how many of the values or lanes that wait have waited long enough, and so are due. Only a timer makes them
 * due, so a clock that is set, faked or frozen moves no deadline.
 */
export class Deadline {
  /** How many are due. */
  due = 0;
  /** The groups that have a countdown, oldest first. */
  readonly timed = new Set<WaitGroup>();
  private readonly untimed: WaitGroup[] = [];
  /** The groups whose countdowns were stopped because time ceased to count, oldest first. */
  private readonly suspended = new Set<WaitGroup>();
  /** The countdown for the oldest of those. While it runs, `countedTime` is the time at which it will end. */
  private readonly shared: Pick<WaitGroup, 'countdown'> = { countdown: undefined };
  private countedTime = 0;
  /**
   * The group that can still be joined. It keeps its countdown while it is empty, since otherwise every wait would
   * start a new one.
   */
  private newest: WaitGroup | undefined = undefined;
  private waiting = 0;
  private readonly tick: SameTick;

  constructor(
    private readonly delay: number,
    private readonly startCountdown: StartCountdown,
    private readonly timing: Timing,
    private readonly onDue: () => void,
  ) {
    this.tick = createSameTick(timing.scheduler);
  }

  /** Begins a wait. It costs no timer if it has ended by the next `run`. */
  join(): WaitGroup {
    let waitGroup = this.newest;
    if (!waitGroup || (waitGroup.countdown && !this.tick.isSame())) {
      if (waitGroup?.size === 0) this.cancel(waitGroup);
      waitGroup = { size: 0, due: false, delay: this.delay, since: 0, countdown: undefined, end: 0 };
      this.newest = waitGroup;
      this.untimed.push(waitGroup);
    }
    waitGroup.size++;
    this.waiting++;
    return waitGroup;
  }

  leave(waitGroup: WaitGroup): void {
    waitGroup.size--;
    this.waiting--;
    if (waitGroup.due) this.due--;
    else if (waitGroup.size === 0 && waitGroup !== this.newest) this.cancel(waitGroup);
  }

  /** Starts the timers that are needed. Call it after emitting all that can be emitted. */
  run(): void {
    if (this.waiting <= this.due || this.timing.lifetime.closed) return this.suspend();
    if (!this.shared.countdown && this.suspended.size > 0) this.resume();
    while (this.untimed.length > 0) this.start(this.untimed.shift()!);
  }

  /** Stops every timer. Time does not count until the next `run`. */
  suspend(): void {
    this.tick.reset();
    if (this.shared.countdown) this.stopShared(this.shared.countdown.remainder());
    if (this.timed.size > 0) for (const waitGroup of this.timed) this.suspendGroup(waitGroup);
  }

  /** Lets many groups share one countdown, so that a pause need not stop and start each of them. */
  gather(): void {
    if (this.timed.size <= FEW) return;
    this.suspend();
    this.resume();
  }

  private start(waitGroup: WaitGroup): void {
    if (waitGroup.size === 0) return this.cancel(waitGroup);
    this.timed.add(waitGroup);
    waitGroup.since = this.timing.scheduler.now();
    this.countDown(waitGroup, waitGroup.delay, () => {
      this.markDue(waitGroup);
      this.onDue();
    });
  }

  /** `queueScheduler` ends a delay of 0 while it is being started. Even then, `owner` has its countdown before `job` runs. */
  private countDown(owner: Pick<WaitGroup, 'countdown'>, delay: number, job: () => void): void {
    let isStarting = true;
    let hasEnded = false;
    owner.countdown = this.startCountdown(() => {
      hasEnded = true;
      if (!isStarting) job();
    }, delay);
    isStarting = false;
    if (hasEnded) job();
  }

  private markDue(waitGroup: WaitGroup): void {
    this.cancel(waitGroup);
    waitGroup.due = true;
    this.due += waitGroup.size;
  }

  private suspendGroup(waitGroup: WaitGroup): void {
    waitGroup.end = this.countedTime + waitGroup.countdown!.remainder();
    this.cancel(waitGroup);
    if (waitGroup.size > 0) this.suspended.add(waitGroup);
  }

  private resume(): void {
    for (const waitGroup of this.suspended) {
      waitGroup.delay = Math.max(waitGroup.end - this.countedTime, 0);
      if (this.suspended.size > FEW) {
        this.countedTime += waitGroup.delay;
        return this.countDown(this.shared, waitGroup.delay, () => this.endShared());
      }
      this.suspended.delete(waitGroup);
      this.start(waitGroup);
    }
  }

  private endShared(): void {
    // If the timer was late, the groups that have become due since then need no timer of their own.
    this.stopShared(Math.min(this.shared.countdown!.remainder(), 0));
    for (const waitGroup of this.suspended) {
      if (waitGroup.end > this.countedTime) break;
      this.markDue(waitGroup);
    }
    this.onDue();
  }

  private stopShared(remainder: number): void {
    this.countedTime -= remainder;
    this.shared.countdown!.cancel();
    this.shared.countdown = undefined;
  }

  private cancel(waitGroup: WaitGroup): void {
    waitGroup.countdown?.cancel();
    this.timed.delete(waitGroup);
    this.suspended.delete(waitGroup);
    if (waitGroup === this.newest) this.newest = undefined;
  }
}

/** `undefined` if `delay` is no limit. */
export function createDeadline(
  delay: number | undefined,
  startTimer: StartTimer,
  timing: Timing,
  onDue: () => void,
): Deadline | undefined {
  if (!isLimit(delay)) return undefined;
  const { lifetime, pauses } = timing;
  const deadline = new Deadline(delay, countdownsOn(timing, startTimer), timing, onDue);
  pauses?.watchPauses(() => pauses.isPaused && deadline.gather());
  lifetime.add(() => deadline.suspend());
  return deadline;
}
