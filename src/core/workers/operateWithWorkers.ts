import { Observable, type OperatorFunction, Subscription } from 'rxjs';
import { aBoolean, aCount, aSize } from '../arguments/check';
import type { Checks } from '../arguments/options';
import { reportStopped } from '../errors/report';
import { type BufferOptions, createLimit, type Limit } from '../flow/limit';
import { NOTHING } from '../readers/reader';
import { definePassOn } from '../several/observe';
import { type Run, runRule } from '../single/rule';
import { aValve, createValveSwitch, sinkOverflow, type ValveOptions } from '../valve/valve';
import { createWorkers } from './workers';

export interface WorkOptions extends ValveOptions, BufferOptions {
  /** How many calls of `project` may be under way at once. Default 1. */
  concurrency?: number;
  /** What is held is processed before a source's error. With `false` that error comes at once. Default `true`. */
  flushOnError?: boolean;
}

export const workChecks: Checks<WorkOptions> = {
  concurrency: aSize,
  valve: aValve,
  flushOnError: aBoolean,
  maxBuffer: aCount,
};

/** Turns a source's values into jobs, and holds them until there is a worker. It counts them in its limit. */
export interface Backlog<T, J> {
  add(value: T): void;
  /** The next job that may start. */
  take(): J | typeof NOTHING;
  /** Whether so many free workers, and those that are busy, can get on with no further input. */
  isEnoughFor(freeWorkers: number): boolean;
  /** No more will be added, so all that is held may start. */
  flush?(): void;
}

/** What a backlog needs if it has timers or other inputs. `dispatch` tells that a job may start. */
export interface BacklogContext {
  readonly limit: Limit;
  readonly lifetime: Subscription;
  readonly run: Run;
  dispatch(): void;
}

/** A sink: an operator that hands its backlog to workers, and closes the valve while they have enough. */
export function operateWithWorkers<T, J, R>(
  operator: string,
  project: (job: J, index: number) => unknown,
  options: WorkOptions,
  createBacklog: (context: BacklogContext) => Backlog<T, J>,
): OperatorFunction<T, R> {
  const { concurrency = 1, valve, flushOnError = true } = options;
  const call = definePassOn<R>(operator, 'the result of project');

  return (source) =>
    new Observable<R>((output) => {
      const limit = createLimit(operator, options);
      const setValveClosed = createValveSwitch(valve);
      const workers = createWorkers({ output, limit, call, project, changed: dispatch, fail });
      const sourceLifetime = new Subscription();
      let backlog: Backlog<T, J>;
      let dispatching = false;
      /** How the source ended. The output ends the same way, once the work is done. */
      let ending: 'complete' | { error: unknown } | undefined;

      function fail(error: unknown): void {
        const overtaken = !output.closed && typeof ending === 'object' ? ending : undefined;
        output.error(error);
        if (overtaken) reportStopped(overtaken.error);
      }

      function startJobs(): void {
        for (workers.retire(); workers.busy < concurrency && !output.closed; workers.retire()) {
          const job = backlog.take();
          if (job === NOTHING) return;
          workers.start(job);
        }
      }

      const isNested = (): boolean => dispatching || workers.emitting;

      function updateValve(): void {
        if (!output.closed) setValveClosed(backlog.isEnoughFor(concurrency - workers.busy));
      }

      function dispatch(): void {
        if (isNested()) return;
        dispatching = true;
        try {
          startJobs();
        } catch (error) {
          fail(error);
        }
        dispatching = false;
        // Only now, because a source that finds the valve open comes straight back here.
        updateValve();
        if (!ending || workers.busy > 0 || output.closed) return;
        if (ending === 'complete') output.complete();
        else output.error(ending.error);
      }

      function end(how: typeof ending): void {
        ending = how;
        sourceLifetime.unsubscribe();
        backlog.flush?.();
        dispatch();
      }

      output.add(sourceLifetime);
      runRule(source, sourceLifetime, (run) => {
        backlog = createBacklog({ limit, lifetime: sourceLifetime, run, dispatch });
        return {
          next(value: T): void {
            backlog.add(value);
            if (isNested()) updateValve();
            if (limit.held <= limit.max) return;
            throw sinkOverflow(
              operator,
              limit,
              workers.busy < concurrency ? 'a full batch' : 'a free worker',
            );
          },
          complete: () => end('complete'),
          error: (error, fromSource) => (fromSource && flushOnError ? end({ error }) : fail(error)),
        };
      });
      // After the source's own teardown, or it would find the valve open and run on.
      output.add(() => setValveClosed(false));
    });
}
