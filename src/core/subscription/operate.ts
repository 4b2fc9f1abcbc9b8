import { asyncScheduler, Observable, type OperatorFunction, type Subscriber } from 'rxjs';
import { type BufferOptions, pushBackLimit } from '../errors/bufferLimit';
import type { SchedulerOptions } from '../time/options';
import type { Timing } from '../time/timer';
import { connect } from '../valve/connect';
import type { Port } from '../valve/port';
import type { Valve } from '../valve/valve';
import { type Rule, type Run, runRule } from './runRule';

export interface PausingOptions {
  /** The pipeline's valve. The time limits stand still while it is closed: a source that is paused is not silent. */
  valve?: Valve | undefined;
}

/** An operator with one source, which runs a fresh rule for each subscription. */
export function operate<T, R>(
  name: string,
  createRule: (output: Subscriber<R>) => Rule<T>,
): OperatorFunction<T, R> {
  const limit = pushBackLimit(name);
  return (source) => new Observable<R>((output) => runRule(source, output, limit, () => createRule(output)));
}

/** `operate` for a rule with time limits. They stand still while the valve is closed, which it never closes itself. */
export function operateTimed<T, R>(
  name: string,
  options: PausingOptions & SchedulerOptions & BufferOptions,
  createRule: (output: Subscriber<R>, run: Run, timing: Timing) => Rule<T>,
): OperatorFunction<T, R> {
  const { valve, scheduler = asyncScheduler } = options;
  const limit = pushBackLimit(name, options);
  return (source) =>
    new Observable<R>((output) => {
      let rule: Rule<T> | undefined;
      const port = valve && connect(valve, { name, inspect: () => ({ buffered: rule?.buffered?.() ?? 0 }) });
      const timing = { scheduler, lifetime: output, pauses: port };
      if (!port) return runRule(source, output, limit, (run) => createRule(output, run, timing));
      port.subscribing(() =>
        runRule(source, output, limit, (run) => {
          const runEmitting: Run = (job) => run(() => port.emitting(job));
          rule = createRule(output, runEmitting, timing);
          return throughPort(port, rule);
        }),
      );
      return () => port.disconnect();
    });
}

function throughPort<T>(port: Port, { next, complete, error, start }: Rule<T>): Rule<T> {
  return {
    next(value: T): void {
      port.received();
      port.emitting(next, value);
    },
    start,
    complete: () => port.emitting(complete),
    error: (reason, fromSource) => port.emitting(() => error(reason, fromSource)),
  };
}
