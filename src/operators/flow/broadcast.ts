import type { Observable, OperatorFunction } from 'rxjs';
import { aCount, aFunction, check } from '../../core/arguments/check';
import { checkOptions } from '../../core/arguments/options';
import { type BufferOptions, createBufferCounter } from '../../core/errors/bufferLimit';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { createResultObserver } from '../../core/readers/observe';
import { InnerSubject } from '../../core/subscription/innerSubject';
import { operateWithInner } from '../../core/subscription/operateWithInner';
import { mirror } from '../../core/subscription/subscribe';

export type BroadcastOptions = BufferOptions;

/**
 * RxJS's `connect`, with backpressure: shares one subscription to the source, which keeps pace with the slowest
 * consumer. Buffers the values until `shared$` is first subscribed.
 *
 * `broadcast(operator)` also carries backpressure across an operator that would end it, such as `share`.
 *
 * @param selector Gets the shared source, and returns the result of the pipe.
 * @param options `maxBuffer` limits what it buffers.
 * @example
 * of(1, 2).pipe(broadcast((x$) => forkJoin([x$.pipe(min()), x$.pipe(max())]))); // [1, 2]
 */
export function broadcast<T, S extends Input<unknown>>(
  selector: (shared$: Observable<T>) => S,
  options?: BroadcastOptions,
): OperatorFunction<T, ValueOf<S>>;
export function broadcast<T, R>(
  selector: (shared$: Observable<T>) => Input<R>,
  options?: BroadcastOptions,
): OperatorFunction<T, R>;
export function broadcast<T, R>(
  selector: (shared$: Observable<T>) => Input<R>,
  options?: BroadcastOptions,
): OperatorFunction<T, R> {
  const operator = 'broadcast';
  check(operator, 'selector', selector, aFunction);
  const checked = checkOptions(operator, options, { maxBuffer: aCount });
  const limit = createBufferCounter(operator, checked);
  const observeResult = createResultObserver<R>(operator, 'the result of selector');
  return operateWithInner(operator, checked, undefined, (output, expose) => {
    const shared = new InnerSubject<T>();
    mirror(observeResult(selector(expose(shared)), output), output);
    return {
      openInner: () => shared,
      next(value: T): void {
        shared.next(value);
        if (shared.kept.size > limit.max) throw limit.error('a subscriber to shared$');
      },
      complete: () => shared.end('complete'),
      error(error: unknown, fromSource?: boolean): void {
        // A subscriber to `shared$` may catch the source's error, now or when it comes.
        const isHeard = fromSource && (shared.isObserved || !shared.hadSubscriber);
        shared.end({ error });
        if (!isHeard) output.error(error);
      },
    };
  });
}
