import type { Observable, OperatorFunction, Subscriber } from 'rxjs';
import { aBoolean, aCount, type Expectation } from './check';
import { type BufferOptions, createLimit } from './limit';
import { operate, type Rule } from './link';
import { createOutlet, type Outlet } from './outlet';
import { operateTethered } from './tether';

export interface SplitOptions extends BufferOptions {
  /** Emit the unfinished group, if it has values, before a source's error. Default `false`. */
  flushOnError?: boolean;
}

export const splitChecks: Record<keyof SplitOptions, Expectation> = {
  flushOnError: aBoolean,
  maxBuffer: aCount,
};

/**
 * Decides where the cuts fall, for one subscription. `add` puts a value in the open group. `cut` closes that group,
 * even if it is empty, with `last` as its last value if that is given.
 */
export type Cutter<T> = (
  add: (value: T) => void,
  cut: (...last: T[]) => void,
  output: Subscriber<never>,
) => Omit<Rule<T>, 'error'>;

/** An operator that emits a cutter's groups as arrays. */
export function splitIntoArrays<T>(
  operator: string,
  options: SplitOptions,
  cutter: Cutter<T>,
): OperatorFunction<T, T[]> {
  return operate((output) => {
    const limit = createLimit(operator, options);
    let group: T[] = [];

    const add = (value: T): void => {
      // Faster than `push` once this line has seen arrays of several kinds.
      group[group.length] = value;
      if (group.length > limit.max) throw limit.error('the end of a group');
    };
    const cut = (...last: T[]): void => {
      const closed = group;
      group = [];
      closed.push(...last);
      output.next(closed);
    };

    const rule = cutter(add, cut, output);
    return {
      ...rule,
      error(error: unknown, fromSource?: boolean): void {
        rule.start?.();
        if (fromSource && options.flushOnError && group.length > 0) cut();
        output.error(error);
      },
    };
  });
}

/** An operator that emits a cutter's groups as Observables. */
export function splitIntoWindows<T>(
  operator: string,
  options: BufferOptions,
  cutter: Cutter<T>,
): OperatorFunction<T, Observable<T>> {
  return operateTethered(operator, (output, expose) => {
    const limit = createLimit(operator, options);
    let open: Outlet<T> | undefined;

    // A new window is filled before it is emitted: the subscriber may take it and leave.
    const fill = (values: T[], closing: boolean): void => {
      const isNew = !open;
      const window = open ?? createOutlet<T>(limit);
      open = closing ? undefined : window;
      for (const value of values) window.next(value);
      if (closing) window.complete();
      if (isNew) output.next(expose(window));
      if (limit.held > limit.max) throw limit.error('a subscriber to a window');
    };

    return {
      ...cutter(
        (value) => fill([value], false),
        (...last) => fill(last, true),
        output,
      ),
      error(error: unknown): void {
        open?.error(error);
        if (!output.closed) output.error(error);
      },
    };
  });
}
