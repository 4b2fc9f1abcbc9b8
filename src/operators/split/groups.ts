import type { OperatorFunction, Subscriber } from 'rxjs';
import { aBoolean, aCount } from '../../core/arguments/check';
import type { Checks } from '../../core/arguments/options';
import { type BufferOptions, createBufferCounter } from '../../core/errors/bufferLimit';
import { operate } from '../../core/subscription/operate';
import type { Rule } from '../../core/subscription/runRule';
import { startIdleTimer } from '../../core/time/countdown';
import { aScheduler, aTimeLimit, type SchedulerOptions } from '../../core/time/options';
import { createTimer } from '../../core/time/timer';

export interface SplitOptions extends BufferOptions {
  /** Emit the unfinished group, if it has values, before a source's error. Default `false`. */
  flushOnError?: boolean | undefined;
}

export const splitChecks: Checks<SplitOptions> = {
  flushOnError: aBoolean,
  maxBuffer: aCount,
};

/** How the last group ends, for the operators that cut wherever a predicate says. */
export interface LastGroupOptions extends SchedulerOptions {
  /** Emits the current group, if it has values, when the source has been silent for this many milliseconds. */
  maxIdle?: number | undefined;
  /** With `false`, completion drops the group that is still open, so a stop emits no half group. Default `true`. */
  flushOnComplete?: boolean | undefined;
}

export const lastGroupChecks: Checks<LastGroupOptions> = {
  maxIdle: aTimeLimit,
  scheduler: aScheduler,
  flushOnComplete: aBoolean,
};

/**
 * Decides where the cuts fall, for one subscription. `add` puts a value in the open group. `cut` closes that group,
 * even if it is empty, with `last` as its last value if that is given. `idle` is called when that group has values and
 * `maxIdle` has passed.
 */
export type GroupRule<T> = (
  add: (value: T) => void,
  cut: (...last: T[]) => void,
  output: Subscriber<never>,
) => Omit<Rule<T>, 'error'> & { idle?: () => void };

/** An operator that emits a rule's groups as arrays. */
export function splitIntoArrays<T>(
  operator: string,
  options: SplitOptions & LastGroupOptions,
  createRule: GroupRule<T>,
): OperatorFunction<T, T[]> {
  return operate(operator, options, (output, run, timing) => {
    const buffered = createBufferCounter(operator, options);
    let group: T[] = [];

    const add = (value: T): void => {
      // Faster than `push` once this line has seen arrays of several kinds.
      group[group.length] = value;
      if (group.length > buffered.max) throw buffered.error('the end of a group');
    };
    const cut = (...last: T[]): void => {
      const closed = group;
      group = [];
      if (last.length > 0) closed[closed.length] = last[0];
      output.next(closed);
    };

    const rule = createRule(add, cut, output);
    const timer = createTimer(options.maxIdle, startIdleTimer, timing, () =>
      run(() => group.length > 0 && rule.idle!()),
    );
    const timedNext = (value: T): void => {
      rule.next(value);
      if (group.length > 0) timer!.set();
      else timer!.cancel();
    };
    return {
      // Spreading `rule` here would take longer than all the rest of a short pipe.
      start: rule.start,
      complete: options.flushOnComplete === false ? () => output.complete() : rule.complete,
      buffered: () => group.length,
      next: timer ? timedNext : rule.next,
      error(error: unknown, fromSource?: boolean): void {
        rule.start?.();
        if (fromSource && options.flushOnError && group.length > 0) cut();
        output.error(error);
      },
    };
  });
}
