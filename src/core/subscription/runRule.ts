import type { Observable, Subscription } from 'rxjs';
import type { PushBackLimit } from '../errors/bufferLimit';
import { isFromTeardown, reportUnhandled } from '../errors/report';
import type { Port } from '../flow/port';
import { ReentryGuard } from '../reentry/reentryGuard';
import { Inlet } from './subscribe';

/** What an operator with one source does. These functions never run inside one another. */
export interface Rule<T> {
  next: (value: T) => void;
  complete: () => void;
  /** `fromSource` is false when one of the other functions threw. */
  error: (error: unknown, fromSource?: boolean) => void;
  /** Runs once subscribing has returned, so a synchronous source's values come first. */
  start?: () => void;
  /** How many values it buffers, for `inspectWhen`. */
  buffered?: () => number;
}

/** Runs a job, such as a timer's, as if it were one of the rule's functions. */
export type Run = (job: () => void) => void;

/** A job among the values that wait their turn. Those are not wrapped, or the heap would fill before their limit. */
class QueuedJob {
  constructor(readonly run: () => void) {}
}

/**
 * Feeds one source to a rule for as long as `lifetime` lasts. What arrives while the rule is running waits its turn,
 * which keeps the order, and the stack flat, when a subscriber pushes values back. The sources above obey `port`.
 */
export function runRule<T>(
  source: Observable<T>,
  lifetime: Subscription,
  port: Port | undefined,
  limit: PushBackLimit,
  createRule: (run: Run) => Rule<T>,
): void {
  createFeeder(lifetime, port, limit, createRule)(source);
}

/** The same, for a rule that is fed one source after another. */
export function createFeeder<T>(
  lifetime: Subscription,
  port: Port | undefined,
  limit: PushBackLimit,
  createRule: (run: Run) => Rule<T>,
): (source: Observable<T>) => Subscription {
  const guard = new ReentryGuard();
  const queue: (T | QueuedJob)[] = [];
  let queuedValues = 0;

  const fail = (reason: unknown, fromSource?: boolean): void => {
    if (lifetime.closed && isFromTeardown(reason)) return reportUnhandled(reason);
    error(reason, fromSource);
    lifetime.unsubscribe();
  };

  /** Ends a run, once all that came during it has had its turn. */
  const catchUp = (): void => {
    try {
      while (queue.length > 0) {
        for (const item of queue.splice(0)) {
          if (lifetime.closed) return;
          if (item instanceof QueuedJob) {
            item.run();
          } else {
            queuedValues--;
            next(item);
          }
        }
      }
    } catch (reason) {
      fail(reason);
    } finally {
      guard.leave();
    }
  };

  const run: Run = (job) => {
    if (guard.isRunning) return void queue.push(new QueuedJob(job));
    if (lifetime.closed) return;
    guard.enter();
    try {
      job();
    } catch (reason) {
      fail(reason);
    } finally {
      catchUp();
    }
  };

  const postpone = (value: T): void => {
    guard.queued();
    queue.push(value);
    if (++queuedValues > limit.max) fail(limit.error());
  };

  const { next, complete, error, start } = createRule(run);
  const ending = { complete: () => run(complete), error: (reason: unknown) => run(() => fail(reason, true)) };

  return (source) => {
    // The same as `run`, with no function made for each value.
    const receive = (value: T): void => {
      if (inlet.isStopped) return;
      if (guard.isRunning) return postpone(value);
      guard.enter();
      try {
        next(value);
      } catch (reason) {
        fail(reason);
      } finally {
        if (queue.length > 0) catchUp();
        else guard.leave();
      }
    };
    const inlet = new Inlet(receive, ending, port);
    inlet.subscribeTo(source, lifetime);
    if (start) run(start);
    return inlet;
  };
}
