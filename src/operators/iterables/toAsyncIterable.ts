import type { Observable } from 'rxjs';
import { aCount, anObservable, check } from '../../core/arguments/check';
import { checkOptions, type Checks } from '../../core/arguments/options';
import type { BufferOptions } from '../../core/errors/bufferLimit';
import { consumerChecks, type ConsumerOptions } from '../../core/flow/consumer';
import { asyncIterableOf } from '../../core/readers/asyncIterable';
import { readObservable } from './observableReader';

export interface ToAsyncIterableOptions extends ConsumerOptions, BufferOptions {}

const checks: Checks<ToAsyncIterableOptions> = { ...consumerChecks, maxBuffer: aCount };

/**
 * Gives an Observable's values to `for await`, `Readable.from` or `pipeline`, and pauses its sources to their pace.
 * Buffers the values not yet taken: one more than `prefetch`, if the source can pause.
 *
 * A source that cannot pause, such as a Subject, is buffered up to `maxBuffer`.
 *
 * @param source$ The Observable to read. Each iteration subscribes anew.
 * @param options `prefetch` lets the source run ahead, and `maxBuffer` limits what is buffered.
 * @example
 * for await (const row of toAsyncIterable(pull(rows).pipe(map(parse)))) await save(row);
 */
export function toAsyncIterable<T>(
  source$: Observable<T>,
  options?: ToAsyncIterableOptions,
): AsyncIterable<T> {
  const operator = 'toAsyncIterable';
  check(operator, 'source', source$, anObservable);
  const checked = checkOptions(operator, options, checks);
  return asyncIterableOf((observer) => readObservable(operator, source$, checked, observer));
}
