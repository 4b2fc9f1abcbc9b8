import type { Observable } from 'rxjs';
import { aCount, anObservable, check } from '../core/arguments/check';
import { checkOptions } from '../core/arguments/options';
import type { BufferOptions } from '../core/flow/limit';
import { asyncIterableOf } from '../core/readers/asyncIterable';
import { readObservable } from '../core/readers/observableReader';
import { aValve, type ValveOptions } from '../core/valve/valve';

export interface ToAsyncIterableOptions extends ValveOptions, BufferOptions {}

/**
 * An Observable's values for `for await`, `Readable.from` or `pipeline`. Holds those not yet taken: with a valve, one.
 *
 * @example
 * for await (const row of toAsyncIterable(pull(rows, { valve }), { valve })) await save(row);
 */
export function toAsyncIterable<T>(
  source$: Observable<T>,
  options?: ToAsyncIterableOptions,
): AsyncIterable<T> {
  const operator = 'toAsyncIterable';
  check(operator, 'source', source$, anObservable);
  const checked = checkOptions(operator, options, { valve: aValve, maxBuffer: aCount });
  return asyncIterableOf((observer) => readObservable(operator, source$, checked, observer));
}
