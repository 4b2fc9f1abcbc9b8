import { Observable, type OperatorFunction, type Subscriber, type Subscription } from 'rxjs';
import type { PushBackLimit } from '../errors/bufferLimit';
import { ReentryGuard } from '../reentry/reentryGuard';
import { subscribeDirectly } from './subscribe';

/** What an operator with one source does. These functions never run inside one another. */
export interface Rule<T> {
  next: (value: T) => void;
  complete: () => void;
  /** `fromSource` is false when one of the other functions threw. */
  error: (error: unknown, fromSource?: boolean) => void;
  /** Runs once subscribing has returned, so a synchronous source's values come first. */
  start?: () => void;
  /** How many values it buffers, for `inspectValve`. */
  buffered?: () => number;
}

/** Runs a job, such as a timer's, as if it were one of the rule's functions. */
export type Run = (job: () => void) => void;

/**
 * Feeds one source to a rule for as long as `lifetime` lasts. What arrives while the rule is running waits its turn,
 * which keeps the order, and the stack flat, when a subscriber pushes values back.
 */
export function runRule<T>(
  source: Observable<T>,
  lifetime: Subscription,
  limit: PushBackLimit,
  createRule: (run: Run) => Rule<T>,
): void {
  const jobs: (() => void)[] = [];
  /**
   * The values that the last job in `jobs` will handle, while more can be added to it. A job for each value would
   * exhaust the heap before the limit is reached.
   */
  let lastValues: T[] | undefined;
  let postponed = 0;
  const guard = new ReentryGuard();

  const fail = (reason: unknown, fromSource?: boolean): void => {
    error(reason, fromSource);
    lifetime.unsubscribe();
  };

  const runJobs = (): void => {
    guard.enter();
    try {
      while (jobs.length > 0) {
        lastValues = undefined;
        for (const job of jobs.splice(0)) if (!lifetime.closed) job();
      }
    } catch (reason) {
      fail(reason);
    } finally {
      guard.leave();
      guard.resume();
    }
  };

  const run: Run = (job) => {
    lastValues = undefined;
    jobs.push(job);
    if (!guard.isRunning) runJobs();
  };

  const postpone = (value: T): void => {
    guard.queued();
    if (++postponed > limit.max) return fail(limit.error());
    if (!lastValues) {
      const values: T[] = [];
      run(() => {
        for (const waiting of values) {
          postponed--;
          if (!lifetime.closed) next(waiting);
        }
      });
      lastValues = values;
    }
    lastValues.push(value);
  };

  // Creating the rule may subscribe to something that queues a job at once.
  guard.enter();
  const { next, complete, error, start } = createRule(run);
  runJobs();
  const ending = { complete: () => run(complete), error: (reason: unknown) => run(() => fail(reason, true)) };
  subscribeDirectly(source, lifetime, ending, (status) => (value) => {
    if (status.stopped) return;
    if (guard.isRunning) return postpone(value);
    guard.enter();
    try {
      next(value);
    } catch (reason) {
      fail(reason);
    } finally {
      guard.leave();
      if (jobs.length > 0) runJobs();
    }
  });
  if (start) run(start);
}

/** An operator that runs a fresh rule for each subscription. */
export function operate<T, R>(
  limit: PushBackLimit,
  createRule: (output: Subscriber<R>, run: Run) => Rule<T>,
): OperatorFunction<T, R> {
  return (source) =>
    new Observable<R>((output) => runRule(source, output, limit, (run) => createRule(output, run)));
}
