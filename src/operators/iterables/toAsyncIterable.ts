import { isObservable, type Observable } from 'rxjs';
import { aCount, anObservable, check, isFunction } from '../../core/arguments/check';
import { checkOptions, type Checks } from '../../core/arguments/options';
import type { BufferOptions } from '../../core/errors/bufferLimit';
import { asyncIterableOf } from '../../core/readers/asyncIterable';
import { createValve } from '../../core/valve/createValve';
import { checkPrefetch, consumerChecks, type ConsumerOptions } from '../../core/valve/prefetch';
import type { Valve } from '../../core/valve/valve';
import { readObservable, type SourceWithValve } from './observableReader';

export interface ToAsyncIterableOptions extends ConsumerOptions, BufferOptions {}

const operator = 'toAsyncIterable';

function withFreshValve<T>(create: (valve: Valve) => Observable<T>): SourceWithValve<T> {
  const valve = createValve();
  const source = create(valve);
  check(operator, 'the result of the function', source, anObservable);
  return { source, valve };
}

const checks: Checks<ToAsyncIterableOptions> = { ...consumerChecks, maxBuffer: aCount };

/**
 * Gives a pipeline's values to `for await`, `Readable.from` or `pipeline`, at their pace. Each iteration builds the
 * pipeline on a new valve. Buffers the values not yet taken: one more than `prefetch`, if the source obeys that
 * valve.
 *
 * A source that does not obey the valve is not paused, and its values are buffered up to `maxBuffer`.
 *
 * @param create Builds the pipeline on the valve that it is given.
 * @param options `prefetch` lets the source run ahead, and `maxBuffer` limits what is buffered.
 * @example
 * for await (const row of toAsyncIterable((valve) => pull(rows, { valve }))) await save(row);
 */
export function toAsyncIterable<T>(
  create: (valve: Valve) => Observable<T>,
  options?: ToAsyncIterableOptions & { valve?: undefined },
): AsyncIterable<T>;
/**
 * Gives an Observable's values to `for await`, `Readable.from` or `pipeline`. Buffers those not yet taken: one more
 * than `prefetch`, if the source obeys `options.valve`.
 *
 * A source that does not obey the valve is not paused, and its values are buffered up to `maxBuffer`.
 *
 * @param source$ The Observable to read.
 * @param options `prefetch` lets the source run ahead, and `maxBuffer` limits what is buffered.
 * @example
 * for await (const click of toAsyncIterable(clicks$)) await send(click);
 */
export function toAsyncIterable<T>(
  source$: Observable<T>,
  options?: ToAsyncIterableOptions,
): AsyncIterable<T>;
export function toAsyncIterable<T>(
  source: Observable<T> | ((valve: Valve) => Observable<T>),
  options?: ToAsyncIterableOptions,
): AsyncIterable<T> {
  if (!isFunction(source)) {
    check(operator, 'source', source, {
      ...anObservable,
      text: 'an Observable, or a function that returns one',
    });
  }
  const checked = checkOptions(operator, options, checks);
  const { valve } = checked;
  if (valve && !isObservable(source)) {
    throw new TypeError(
      `${operator}: the function is given a valve of its own, so leave out the valve option`,
    );
  }
  if (isObservable(source)) checkPrefetch(operator, checked);
  const open = isObservable(source) ? () => ({ source, valve }) : () => withFreshValve(source);
  return asyncIterableOf((observer) => readObservable(operator, open, checked, observer));
}
