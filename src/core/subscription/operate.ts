import { asyncScheduler, Observable, type OperatorFunction, type Subscriber } from 'rxjs';
import { type BufferOptions, pushBackLimit } from '../errors/bufferLimit';
import { Port } from '../flow/port';
import { passivePort, portBelow } from '../flow/portBelow';
import type { Timing } from '../time/countdown';
import { isLimit, type WaitOptions } from '../time/options';
import { type Rule, type Run, runRule } from './runRule';

/** An operator with one source, which runs a fresh rule for each subscription. */
export function operate<T, R>(
  name: string,
  options: WaitOptions & BufferOptions & { maxIdle?: number | undefined },
  createRule: (output: Subscriber<R>, run: Run, timing: Timing) => Rule<T>,
): OperatorFunction<T, R> {
  const { scheduler = asyncScheduler } = options;
  const isTimed = isLimit(options.maxWait) || isLimit(options.maxIdle);
  const limit = pushBackLimit(name, options);
  return (source) =>
    new Observable<R>((output) => {
      let rule: Rule<T> | undefined;
      const stage = { name, inspect: () => ({ buffered: rule?.buffered?.() ?? 0 }) };
      // Time limits stand still while a source waits through their port, so they need one of their own.
      const pauses = isTimed ? new Port(portBelow(output), stage) : undefined;
      runRule(source, output, pauses ?? passivePort(output, stage), limit, (run) => {
        rule = createRule(output, run, { scheduler, lifetime: output, pauses });
        return rule;
      });
      return pauses && (() => pauses.close());
    });
}
