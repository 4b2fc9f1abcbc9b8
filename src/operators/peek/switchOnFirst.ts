import type { Observable, OperatorFunction } from 'rxjs';
import { aCount, aFunction, check } from '../../core/arguments/check';
import { checkOptions } from '../../core/arguments/options';
import { type BufferOptions, createBufferCounter } from '../../core/errors/bufferLimit';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { createResultObserver } from '../../core/readers/observe';
import { InnerSubject } from '../../core/subscription/innerSubject';
import { operateWithInner } from '../../core/subscription/operateWithInner';
import { mirror } from '../../core/subscription/subscribe';

export type SwitchOnFirstOptions = BufferOptions;

/**
 * Lets the first value choose how the whole source is handled, with no second subscription. Buffers the values until
 * `all$` is first subscribed.
 *
 * `project` is never called for an empty source.
 *
 * @param project Gets the first value and all the values, the first included. It returns the result of the pipe.
 * @param options `maxBuffer` limits what it buffers.
 * @example
 * of(2, 3).pipe(switchOnFirst((first, all$) => all$.pipe(map((x) => x / first)))); // 1, 1.5
 */
export function switchOnFirst<T, S extends Input<unknown>>(
  project: (first: T, all$: Observable<T>) => S,
  options?: SwitchOnFirstOptions,
): OperatorFunction<T, ValueOf<S>>;
export function switchOnFirst<T, R>(
  project: (first: T, all$: Observable<T>) => Input<R>,
  options?: SwitchOnFirstOptions,
): OperatorFunction<T, R>;
export function switchOnFirst<T, R>(
  project: (first: T, all$: Observable<T>) => Input<R>,
  options?: SwitchOnFirstOptions,
): OperatorFunction<T, R> {
  const operator = 'switchOnFirst';
  check(operator, 'project', project, aFunction);
  const checked = checkOptions(operator, options, { maxBuffer: aCount });
  const observeResult = createResultObserver<R>(operator, 'the result of project');
  return operateWithInner(operator, checked, 'all$', (output, expose) => {
    const limit = createBufferCounter(operator, checked);
    const all = new InnerSubject<T>();
    let started = false;
    return {
      openInner: () => all,
      next(value: T): void {
        all.next(value);
        if (!started) {
          started = true;
          all.handOut(() => mirror(observeResult(project(value, expose(all)), output), output));
        }
        if (all.kept.size > limit.max) throw limit.error('a subscriber to all$');
      },
      complete(): void {
        if (started) all.end('complete');
        else output.complete();
      },
      error(error: unknown, fromSource?: boolean): void {
        // A subscriber of `all$` may catch the source's error.
        const heard = fromSource && all.isObserved;
        all.end({ error });
        if (!heard) output.error(error);
      },
    };
  });
}
