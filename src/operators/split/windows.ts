import type { Observable, OperatorFunction } from 'rxjs';
import { type BufferOptions, createBufferCounter } from '../../core/errors/bufferLimit';
import { InnerSubject } from '../../core/subscription/innerSubject';
import { operateWithInner } from '../../core/subscription/operateWithInner';
import type { GroupRule } from './groups';

/** An operator that emits a rule's groups as Observables. */
export function splitIntoWindows<T>(
  operator: string,
  options: BufferOptions,
  createRule: GroupRule<T>,
): OperatorFunction<T, Observable<T>> {
  return operateWithInner(operator, options, 'a window', (output, expose) => {
    const limit = createBufferCounter(operator, options);
    let open: InnerSubject<T> | undefined;

    // A new window is filled before it is emitted: the subscriber may take it and leave.
    const fill = (values: T[], closing: boolean): void => {
      const isNew = !open;
      const window = open ?? new InnerSubject<T>();
      open = closing ? undefined : window;
      for (const value of values) window.next(value);
      if (closing) window.end('complete');
      if (isNew) window.handOut(() => output.next(expose(window)));
      if (window.kept.size > limit.max) throw limit.error('a subscriber to a window');
    };

    const { next, complete, start } = createRule(
      (value) => fill([value], false),
      (...last) => fill(last, true),
      output,
    );
    return {
      next,
      complete,
      start,
      openInner: () => open,
      error(error: unknown): void {
        open?.end({ error });
        if (!output.closed) output.error(error);
      },
    };
  });
}
