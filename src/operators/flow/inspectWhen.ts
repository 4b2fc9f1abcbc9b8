import { type MonoTypeOperatorFunction, noop, Observable } from 'rxjs';
import { aFunction, anObservable, check } from '../../core/arguments/check';
import { pushBackLimit } from '../../core/errors/bufferLimit';
import { Port } from '../../core/flow/port';
import { portBelow } from '../../core/flow/portBelow';
import { runRule } from '../../core/subscription/runRule';
import { subscribe } from '../../core/subscription/subscribe';
import { createInspector, type OperatorRow } from './rows';

export type { OperatorRow };

/**
 * Tells why a pipeline has stopped, or which stage is slow: at each value of `trigger$`, it reports a row for each of
 * our operators above it, sources first. Values pass unchanged, and it buffers nothing.
 *
 * It sees as far up as backpressure goes, and so not past a Subject.
 *
 * @param trigger$ Says when to look, such as a timer or a signal of the process.
 * @param report Gets the rows.
 * @example
 * pull(rows).pipe(orderedMap(save), inspectWhen(interval(5000), console.table));
 */
export function inspectWhen<T>(
  trigger$: Observable<unknown>,
  report: (rows: OperatorRow[]) => void,
): MonoTypeOperatorFunction<T> {
  const operator = 'inspectWhen';
  check(operator, 'trigger$', trigger$, anObservable);
  check(operator, 'report', report, aFunction);
  const limit = pushBackLimit(operator);
  return (source) =>
    new Observable((output) => {
      const port = new Port(portBelow(output), { name: undefined, inspect: () => ({ buffered: 0 }) });
      port.roster = new Map();
      const inspect = createInspector(port);
      const error = (reason: unknown): void => output.error(reason);
      const look = (): void => {
        try {
          report(inspect());
        } catch (reason) {
          error(reason);
        }
      };
      subscribe(trigger$, output, { next: look, error, complete: noop });
      runRule(source, output, port, limit, () => ({
        next: (value) => output.next(value),
        complete: () => output.complete(),
        error,
      }));
      return () => port.close();
    });
}
