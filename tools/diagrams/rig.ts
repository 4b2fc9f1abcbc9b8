import { createValve, type Valve } from 'more-rxjs';
import {
  defer,
  finalize,
  map,
  type Observable,
  type SchedulerLike,
  type Subscription,
  tap,
  timer,
} from 'rxjs';
import { TestScheduler } from 'rxjs/testing';

/** What a scenario's call may use beside its inputs. */
export interface Tools {
  valve: Valve;
  /** Stands in for slow work. It gives its job back when it is done. */
  write<T>(job: T): Observable<T>;
}

export interface RigSettings {
  /** When someone outside closes the valve (`^`) and lets go of it (`!`). */
  paused?: string;
  /** The milliseconds that each `write` takes, in turn. The last goes for all the rest. */
  writes?: number[];
}

/** A stretch of time in which the valve was closed, or a worker busy with `job`. */
export interface Stretch {
  from: number;
  to: number;
  job?: unknown;
}

/** The tools, and what they saw. */
export interface Rig {
  tools: Tools;
  closed: Stretch[];
  busy: Stretch[];
  /** Ends the pause from outside. */
  reopen(): void;
}

export function stretchOf(marbles: string | undefined): Stretch {
  const { subscribedFrame, unsubscribedFrame } = TestScheduler.parseMarblesAsSubscriptions(
    marbles ?? null,
    true,
  );
  return { from: subscribedFrame, to: unsubscribedFrame };
}

export function createRig({ paused, writes = [1] }: RigSettings, scheduler: SchedulerLike): Rig {
  const valve = createValve();
  const closed: Stretch[] = [];
  const busy: Stretch[] = [];

  // An opening or a closing that takes no time is left out.
  valve.open$.subscribe((isOpen) => {
    const [last, now] = [closed.at(-1), scheduler.now()];
    if (isOpen && last?.from === now) closed.pop();
    else if (isOpen && last) last.to = now;
    else if (!isOpen && last?.to === now) last.to = Infinity;
    else if (!isOpen) closed.push({ from: now, to: Infinity });
  });

  const pause = stretchOf(paused);
  let hold: Subscription | undefined;
  const reopen = (): void => hold?.unsubscribe();
  if (pause.from < Infinity) {
    scheduler.schedule(() => {
      hold = valve.close();
      if (pause.to < Infinity) scheduler.schedule(reopen, pause.to - pause.from);
    }, pause.from);
  }

  const write = <T>(job: T): Observable<T> =>
    defer(() => {
      const duration = writes[Math.min(busy.length, writes.length - 1)];
      const stretch = { from: scheduler.now(), to: Infinity, job };
      const end = (): void => void (stretch.to = Math.min(stretch.to, scheduler.now()));
      busy.push(stretch);
      return timer(duration, scheduler).pipe(
        map(() => job),
        tap(end),
        finalize(end),
      );
    });

  return { tools: { valve, write }, closed, busy, reopen };
}
