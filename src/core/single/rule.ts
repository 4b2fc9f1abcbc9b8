import { Observable, type OperatorFunction, type Subscriber, type Subscription } from 'rxjs';
import { subscribeDirectly } from '../inputs/subscribe';

/** What an operator with one source does. These functions never run inside one another. */
export interface Rule<T> {
  next: (value: T) => void;
  complete: () => void;
  /** `fromSource` is false when one of the other functions threw. */
  error: (error: unknown, fromSource?: boolean) => void;
  /** Runs once subscribing has returned, so a synchronous source's values come first. */
  start?: () => void;
  /** How many values it holds, for `inspectValve`. */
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
  createRule: (run: Run) => Rule<T>,
): void {
  const jobs: (() => void)[] = [];
  // From the start, since making the rule may subscribe to something that gives a job at once.
  let busy = true;

  const fail = (reason: unknown, fromSource?: boolean): void => {
    error(reason, fromSource);
    lifetime.unsubscribe();
  };

  const runJobs = (): void => {
    busy = true;
    try {
      while (jobs.length > 0) {
        for (const job of jobs.splice(0)) if (!lifetime.closed) job();
      }
    } catch (reason) {
      fail(reason);
    }
    busy = false;
  };

  const run: Run = (job) => {
    jobs.push(job);
    if (!busy) runJobs();
  };

  // Apart from the handler below, where a closure would cost an allocation for every value.
  const postpone = (value: T): void => run(() => next(value));

  const { next, complete, error, start } = createRule(run);
  runJobs();
  const ending = { complete: () => run(complete), error: (reason: unknown) => run(() => fail(reason, true)) };
  subscribeDirectly(source, lifetime, ending, (status) => (value) => {
    if (status.stopped) return;
    if (busy) return postpone(value);
    busy = true;
    try {
      next(value);
    } catch (reason) {
      fail(reason);
    }
    busy = false;
    if (jobs.length > 0) runJobs();
  });
  if (start) run(start);
}

/** An operator that runs a fresh rule for each subscription. */
export function operate<T, R>(
  createRule: (output: Subscriber<R>, run: Run) => Rule<T>,
): OperatorFunction<T, R> {
  return (source) => new Observable<R>((output) => runRule(source, output, (run) => createRule(output, run)));
}
