import { inspectWhen, type OperatorRow } from 'more-rxjs';
import { BehaviorSubject, defer, finalize, map, type Observable, Subject, tap, timer } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';

/** What a scenario's call may use beside its inputs. */
export interface Tools {
  /** `true` during the scenario's pause. */
  paused$: Observable<boolean>;
  /** Stands in for slow work. It gives its job back when it is done. */
  write<T>(job: T): Observable<T>;
}

export interface RigSettings {
  /** When `paused$` turns `true` (`^`), and `false` again (`!`). */
  paused?: string;
  /** The milliseconds that each `write` takes, in turn. The last goes for all the rest. */
  writes?: number[];
}

/** A stretch of time in which a consumer was full, a pause lasted, or a worker was busy with `job`. */
export interface Stretch {
  from: number;
  to: number;
  job?: unknown;
}

/** The tools, and what they saw. */
export interface Rig {
  tools: Tools;
  paused: Stretch[];
  busy: Stretch[];
  /** When a consumer was full, in the outputs that have been through `watch`. */
  full(): Stretch[];
  watch<T>(output: Observable<T>): Observable<T>;
  endPause(): void;
}

export function stretchOf(marbles: string | undefined): Stretch {
  const { subscribedFrame, unsubscribedFrame } = TestScheduler.parseMarblesAsSubscriptions(
    marbles ?? null,
    true,
  );
  return { from: subscribedFrame, to: unsubscribedFrame };
}

/** Looks at the end of each frame, so a change that takes no time is left out. Timers for that would show in the test. */
function watchConsumers(scheduler: TestScheduler): Pick<Rig, 'full' | 'watch'> {
  const look$ = new Subject<void>();
  const stretches: Stretch[] = [];
  let { frame } = scheduler;
  let isFull = false;

  const full = (): Stretch[] => {
    const open = stretches.find(({ to }) => to === Infinity);
    isFull = false;
    look$.next();
    if (isFull && !open) stretches.push({ from: frame, to: Infinity });
    if (!isFull && open) open.to = frame;
    return stretches;
  };

  Object.defineProperty(scheduler, 'frame', {
    get: () => frame,
    set(next: number) {
      if (next !== frame) full();
      frame = next;
    },
  });
  const note = (rows: OperatorRow[]): void =>
    void (isFull ||= rows.some((row) => row.isFull && row.operator !== 'pauseWhile'));
  return { full, watch: (output) => output.pipe(inspectWhen(look$, note)) };
}

export function createRig({ paused, writes = [1] }: RigSettings, scheduler: TestScheduler): Rig {
  const busy: Stretch[] = [];
  const paused$ = new BehaviorSubject(false);
  const endPause = (): void => paused$.next(false);
  const pauses = paused ? [stretchOf(paused)] : [];
  for (const { from, to } of pauses) {
    scheduler.schedule(() => paused$.next(true), from);
    if (to < Infinity) scheduler.schedule(endPause, to);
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

  return { tools: { paused$, write }, paused: pauses, busy, endPause, ...watchConsumers(scheduler) };
}
