// An operator can be re-entered: while it emits, its subscriber sends it a further value. It then queues that value.
//
// That is not enough if the subscriber ends a pause. The sources that wake up would pour into the queue, where no
// consumer sees their values, so nothing would pause them again. So the first value that is queued interrupts the
// wake-up, and the sources go on when the operator has caught up.

/** The sources that wait for one operator to catch up. */
type Interrupted = (() => void)[];

/** The key is global, because the operators of one pipeline may come from different builds of the library. */
const WAKE_UPS = Symbol.for('more-rxjs.wakeUps.1');
const shared = globalThis as { [WAKE_UPS]?: (Interrupted | undefined)[] };

/** One entry for each wake-up on the call stack, after one that stands for none. It is set while that is interrupted. */
const wakeUps = (shared[WAKE_UPS] ??= [undefined]);

/** Runs a job that lets sources emit again. */
export function wakeUp(job: () => void): void {
  wakeUps.push(wakeUps[wakeUps.length - 1]);
  try {
    job();
  } finally {
    wakeUps.pop();
  }
}

/** A source asks this before it emits. After `true` it must wait until `resume` is called. */
export function isInterrupted(resume: () => void): boolean {
  const waiting = wakeUps[wakeUps.length - 1];
  waiting?.push(resume);
  return waiting !== undefined;
}

/** Knows whether one operator is running, and which sources wait for it to catch up. */
export class ReentryGuard {
  /** The length of `wakeUps` when the operator began to run, so any later entry began inside it. 0 while it rests. */
  private depth = 0;
  private waiting?: Interrupted;

  /** While the operator is running, it must queue whatever arrives. */
  get isRunning(): boolean {
    return this.depth > 0;
  }

  enter(): void {
    this.depth = wakeUps.length;
  }

  /** The running operator has had to queue a value. */
  queued(): void {
    this.waiting ??= [];
    wakeUps.fill(this.waiting, this.depth);
  }

  /** The operator has caught up with its queue, so the sources that it interrupted go on. */
  leave(): void {
    const { waiting } = this;
    this.depth = 0;
    if (waiting?.length) wakeUp(() => waiting.splice(0).forEach((resume) => resume()));
  }
}
