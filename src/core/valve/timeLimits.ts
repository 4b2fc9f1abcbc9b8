// The time limits of one valve. Limits that are certain to obey the same holders form a group, which is paused and
// resumed as one. So the cost of a change of the valve depends on the number of groups, and not of limits. Without
// that, 4,000 groups of `groupBy` take 13 times as long.
import type { SchedulerLike } from 'rxjs';
import { type Countdown, type StartCountdown, type StartTimer, unpausable } from '../time/countdown';
import { SharedTimer, type TimerEntry } from '../time/sharedTimer';
import type { PipelineNode } from './pipelineNode';

/** What the time limits need from their valve. */
export interface Holds {
  blockerOf(node: PipelineNode): PipelineNode | undefined;
  readonly watchers: Set<() => void>;
}

/**
 * After a pause, up to this many countdowns of a group each get a real timer again. The shared timer is set for one
 * countdown at a time, which lets an unrelated timer of the same millisecond fire between two of them.
 */
const FEW = 16;

/**
 * `queueScheduler` ends a delay of 0 while it is being started, when a group may be halfway through resuming. Such a job
 * waits for a millisecond instead.
 */
function neverAtOnce(startTimer: StartTimer): StartTimer {
  return (scheduler, job, delay) => {
    let isStarting = true;
    let hasEnded = false;
    const fire = (): void => {
      hasEnded = true;
      if (!isStarting) job();
    };
    const timer = startTimer(scheduler, fire, delay);
    isStarting = false;
    return hasEnded ? startTimer(scheduler, job, 1) : timer;
  };
}

/** Stands for a list of objects. The same list always gives the same `GroupKey`, and no object in it is kept alive. */
class GroupKey {
  private longer: WeakMap<object, GroupKey> | undefined = undefined;

  with(part: object): GroupKey {
    this.longer ??= new WeakMap();
    if (!this.longer.has(part)) this.longer.set(part, new GroupKey());
    return this.longer.get(part)!;
  }
}

/** A countdown runs on a timer of its own until the first pause. From then on it can use its group's shared timer. */
class PausableCountdown implements Countdown {
  alone: Countdown | undefined = undefined;
  shared: TimerEntry | undefined = undefined;
  /** Its negative remainder, once a pause has found it overdue. */
  overdue: number | undefined = undefined;

  constructor(
    readonly timeLimit: TimeLimit,
    readonly job: () => void,
  ) {
    this.fire = this.fire.bind(this);
  }

  /** Only a timer that was overdue can fire during a pause. Its job then waits for the end of that. */
  fire(): void {
    if (this.timeLimit.isOpen) this.job();
    else this.timeLimit.group.fired.add(this);
  }

  remainder(): number {
    return this.overdue ?? this.alone?.remainder() ?? this.timeLimit.group.timer.remainderOf(this.shared!);
  }

  cancel(): void {
    this.timeLimit.countdowns.delete(this);
    this.timeLimit.group.remove(this);
  }
}

class TimerGroup {
  readonly members = new Set<TimeLimit>();
  readonly timer: SharedTimer;
  /** The countdowns whose timers fired during a pause. */
  readonly fired = new Set<PausableCountdown>();
  /** The rank of its first member. */
  readonly rank: number;
  private readonly startAlone: StartCountdown;
  private readonly runningAlone = new Set<PausableCountdown>();
  private readonly sharing = new Map<TimerEntry, PausableCountdown>();

  constructor(
    readonly key: GroupKey,
    { startTimer, scheduler, rank }: TimeLimit,
  ) {
    this.timer = new SharedTimer(neverAtOnce(startTimer), scheduler);
    this.startAlone = unpausable(neverAtOnce(startTimer), scheduler);
    this.rank = rank;
  }

  add(countdown: PausableCountdown, delay: number, isOpen: boolean): void {
    if (delay < 0) {
      countdown.overdue = delay;
      countdown.alone = this.startAlone(countdown.fire, 0);
    } else if (isOpen) {
      countdown.alone = this.startAlone(countdown.fire, delay);
      this.runningAlone.add(countdown);
    } else {
      this.timer.pause();
      countdown.shared = this.timer.add(countdown.fire, delay, countdown.timeLimit.rank);
      this.sharing.set(countdown.shared, countdown);
    }
  }

  remove(countdown: PausableCountdown): void {
    countdown.alone?.cancel();
    if (countdown.shared) this.timer.cancel(countdown.shared);
    this.runningAlone.delete(countdown);
    this.sharing.delete(countdown.shared!);
    this.fired.delete(countdown);
    countdown.alone = undefined;
    countdown.shared = undefined;
  }

  /** Pauses or resumes its countdowns. All members obey the same holders, so any of them can say which. */
  update(): void {
    const [member] = this.members;
    // A job of another group may have unsubscribed all the members.
    if (!member) return;
    if (member.isOpen) this.resume();
    else this.pause();
  }

  /** An overdue countdown gets a timer that no pause stops. On a busy thread, the next pause could always come first. */
  private pause(): void {
    const { timer } = this;
    timer.pause();
    for (let late = timer.firstOverdue(); late; late = timer.firstOverdue()) {
      this.restart(this.sharing.get(late)!, false);
    }
    for (const countdown of this.runningAlone) {
      const remainder = countdown.remainder();
      if (remainder < 0) countdown.overdue = remainder;
      else this.restart(countdown, false);
      this.runningAlone.delete(countdown);
    }
  }

  private resume(): void {
    if (this.sharing.size > FEW || this.timer.isRunning) {
      this.timer.run();
    } else if (this.sharing.size > 0) {
      const ranked = [...this.sharing.values()].sort((a, b) => a.timeLimit.rank - b.timeLimit.rank);
      for (const countdown of ranked) this.restart(countdown, true);
    }
    for (const countdown of this.fired) {
      if (!countdown.timeLimit.isOpen) return;
      countdown.job();
    }
  }

  private restart(countdown: PausableCountdown, isOpen: boolean): void {
    const delay = countdown.remainder();
    this.remove(countdown);
    this.add(countdown, delay, isOpen);
  }
}

/** One `maxWait` or `maxIdle`, in one subscription. */
export class TimeLimit {
  readonly countdowns = new Set<PausableCountdown>();
  group!: TimerGroup;
  /**
   * Stands for all that decides which holders it obeys, and how its timers are set. Limits with the same key form a
   * group.
   */
  key: GroupKey;

  constructor(
    private readonly all: TimeLimits,
    private readonly node: PipelineNode,
    readonly startTimer: StartTimer,
    readonly scheduler: SchedulerLike,
    /** Counts up. Of limits that end together, the one that was subscribed first goes first. */
    readonly rank: number,
  ) {
    const { result } = node;
    this.extendKey = this.extendKey.bind(this);
    this.key = all.root.with(startTimer).with(scheduler);
    // The results of one consumer obey the same holders.
    if (result) this.key = this.key.with(result.downstream!);
    if (result?.hasHolder) this.key = this.key.with(result);
    if (result?.hasSideExit) this.key = this.key.with(node);
    node.listen(this.extendKey);
    result?.listen(this.extendKey);
  }

  get isOpen(): boolean {
    return !this.all.holds.blockerOf(this.node);
  }

  start(job: () => void, delay: number): Countdown {
    this.all.regroup(this);
    const countdown = new PausableCountdown(this, job);
    this.countdowns.add(countdown);
    this.group.add(countdown, delay, this.isOpen);
    return countdown;
  }

  release(): void {
    for (const countdown of this.countdowns) countdown.cancel();
    this.node.listeners!.delete(this.extendKey);
    this.node.result?.listeners!.delete(this.extendKey);
    this.all.remove(this);
  }

  private extendKey(cause: object): void {
    this.key = this.key.with(cause);
    this.all.outdated.add(this);
  }
}

export class TimeLimits {
  readonly root = new GroupKey();
  /** The limits whose key has changed since they joined their group. */
  readonly outdated = new Set<TimeLimit>();
  private readonly groupOf = new Map<GroupKey, TimerGroup>();
  /** The groups by rank, or `undefined` if they must be sorted again. */
  private ranked: TimerGroup[] | undefined = undefined;
  private count = 0;

  constructor(readonly holds: Holds) {
    this.update = this.update.bind(this);
  }

  add(node: PipelineNode, startTimer: StartTimer, scheduler: SchedulerLike): TimeLimit {
    const timeLimit = new TimeLimit(this, node, startTimer, scheduler, this.count++);
    this.join(timeLimit);
    return timeLimit;
  }

  remove(timeLimit: TimeLimit): void {
    const { members, key } = timeLimit.group;
    this.outdated.delete(timeLimit);
    if (!members.delete(timeLimit) || members.size > 0) return;
    this.groupOf.delete(key);
    this.ranked = undefined;
    if (this.groupOf.size === 0) this.holds.watchers.delete(this.update);
  }

  /** Moves an outdated limit to the group of its new key, with what remains of its countdowns. */
  regroup(timeLimit: TimeLimit): void {
    if (!this.outdated.has(timeLimit)) return;
    const moving = [...timeLimit.countdowns].map((countdown) => ({
      countdown,
      delay: countdown.remainder(),
    }));
    for (const { countdown } of moving) timeLimit.group.remove(countdown);
    this.remove(timeLimit);
    this.join(timeLimit);
    for (const { countdown, delay } of moving) timeLimit.group.add(countdown, delay, timeLimit.isOpen);
  }

  private join(timeLimit: TimeLimit): void {
    const { key } = timeLimit;
    if (!this.groupOf.has(key)) {
      this.groupOf.set(key, new TimerGroup(key, timeLimit));
      this.ranked = undefined;
      this.holds.watchers.add(this.update);
    }
    timeLimit.group = this.groupOf.get(key)!;
    timeLimit.group.members.add(timeLimit);
  }

  private update(): void {
    for (const timeLimit of this.outdated) this.regroup(timeLimit);
    this.ranked ??= [...this.groupOf.values()].sort((a, b) => a.rank - b.rank);
    for (const group of this.ranked) group.update();
  }
}
