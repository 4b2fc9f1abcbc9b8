import { asyncScheduler, type SchedulerLike, Subscription } from 'rxjs';
import type { Deadline, WaitGroup } from './deadline';

/** If a timer seems more than this many milliseconds late, the clock has probably been set. That is ignored once. */
const LEAP = 1000;
/** After this many reads in which the scheduler's clock has not moved on, real time is consulted instead. */
const STANDSTILL = 32;

/**
 * A loop over promises that are always ready never lets a timer fire. So when a timer looks overdue, reading pauses
 * for one turn of the event loop. A wrong clock costs only that turn.
 *
 * Returns a function to call before each read. If it returns `false`, do not read: `resume` is called after the pause.
 */
export function createStarvationGuard(
  deadline: Deadline,
  scheduler: SchedulerLike,
  lifetime: Subscription,
  resume: () => void,
): () => boolean {
  let pause: Subscription | undefined;
  /** The wait group with the oldest timer. The variables below describe the time since it became the oldest. */
  let watched: WaitGroup | undefined;
  let since = 0;
  let realSince = 0;
  let stillReads = 0;
  let hasLeapt = false;

  const watch = (waitGroup: WaitGroup, from: number): void => {
    watched = waitGroup;
    since = from;
    realSince = performance.now();
  };

  /** Pauses until the scheduler or `other` has had a turn. */
  const pauseOn = (other: SchedulerLike): void => {
    const timers = new Subscription();
    const end = (): void => {
      timers.unsubscribe();
      resume();
    };
    pause = timers;
    lifetime.add(timers);
    // A delay of 0 would let no timer fire on `asapScheduler` or `queueScheduler`.
    for (const one of [scheduler, other]) timers.add(one.schedule(end, 1));
  };

  return () => {
    const [oldest] = deadline.timed;
    if (pause?.closed === false) return false;
    if (!oldest) return true;
    if (oldest !== watched) watch(oldest, oldest.since);

    const now = scheduler.now();
    stillReads = now > since ? 0 : stillReads + 1;
    const stands = stillReads > STANDSTILL;
    const lateness = (stands ? performance.now() - realSince : now - since) - oldest.delay;
    if (lateness <= 0) return true;

    watch(oldest, now);
    hasLeapt = lateness > LEAP && !hasLeapt;
    if (hasLeapt) return true;
    pauseOn(stands ? asyncScheduler : scheduler);
    return false;
  };
}
