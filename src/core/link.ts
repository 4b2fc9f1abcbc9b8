import { Observable, type OperatorFunction, type Subscriber, type Subscription } from 'rxjs';
import { subscribeDirectly } from './subscribe';

/** What an operator with one source does. These functions never run inside one another. */
export interface Rule<T> {
  next: (value: T) => void;
  complete: () => void;
  /** `fromSource` is false when one of the other functions threw. */
  error: (error: unknown, fromSource?: boolean) => void;
  /** Runs once subscribing has returned, so a synchronous source's values come first. */
  start?: () => void;
}

/** Runs a job as if it were one of the rule's functions. */
export type Run = (job?: () => void) => void;

/**
 * Feeds one source to a rule for as long as `lifetime` lasts. What arrives while the rule is running waits its turn,
 * which keeps the order, and the stack flat, when a subscriber pushes values back.
 */
export function link<T>(
  source: Observable<T>,
  lifetime: Subscription,
  createRule: (run: Run) => Rule<T>,
): void {
  const jobs: Parameters<Run>[0][] = [];
  let busy = false;

  const fail = (reason: unknown, fromSource?: boolean): void => {
    error(reason, fromSource);
    lifetime.unsubscribe();
  };

  const run: Run = (job) => {
    jobs.push(job);
    if (busy) return;
    busy = true;
    try {
      while (jobs.length > 0) for (const waiting of jobs.splice(0)) if (!lifetime.closed) waiting?.();
    } catch (reason) {
      fail(reason);
    }
    busy = false;
  };

  // Apart from the handler below, where a closure would cost an allocation for every value.
  const postpone = (value: T): void => run(() => next(value));

  const { next, complete, error, start } = createRule(run);
  subscribeDirectly(
    source,
    lifetime,
    { complete: () => run(complete), error: (reason) => run(() => fail(reason, true)) },
    (status) => {
      return (value) => {
        if (status.stopped) return;
        if (busy) return postpone(value);
        busy = true;
        try {
          next(value);
        } catch (reason) {
          fail(reason);
        }
        busy = false;
        if (jobs.length > 0) run();
      };
    },
  );
  run(start);
}

/** An operator that runs a fresh rule for each subscription. */
export function operate<T, R>(
  createRule: (output: Subscriber<R>, run: Run) => Rule<T>,
): OperatorFunction<T, R> {
  return (source) => new Observable<R>((output) => link(source, output, (run) => createRule(output, run)));
}
