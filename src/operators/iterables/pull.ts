import type { Observable } from 'rxjs';
import { aCount } from '../../core/arguments/check';
import { checkOptions, type Checks } from '../../core/arguments/options';
import { configurePassThrough, passThrough } from '../../core/combine/passThrough';
import { markAsPull } from '../../core/combine/pulled';
import type { BufferOptions } from '../../core/errors/bufferLimit';
import { checkInput } from '../../core/inputs/checkInputs';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { isPipe } from '../../core/inputs/nodeStream';
import { aScheduler, aTimeLimit } from '../../core/time/options';
import { aValve } from '../../core/valve/valve';
import { type TimeoutOptions, withTimeout } from './timeout';

export interface PullOptions extends TimeoutOptions, BufferOptions {}

const checks: Checks<PullOptions> = {
  timeout: aTimeLimit,
  scheduler: aScheduler,
  valve: aValve,
  maxBuffer: aCount,
};

/**
 * Like `from`, but it pauses while its valve is closed, and releases streams and iterators at once. Reads an
 * iterable or stream one value ahead. An Observable cannot be paused, so it is buffered.
 *
 * Pass the iterable or stream itself. Through `from`, it becomes an Observable, which cannot be paused.
 *
 * @param input An iterable, async iterable, stream, promise or Observable.
 * @param options `valve` pauses it, `timeout` limits the input's silence, and `maxBuffer` limits what it buffers.
 * @example
 * pull(cursor, { valve }).pipe(orderedMap(save, { valve }));
 */
export function pull<S extends Input<unknown>>(input: S, options?: PullOptions): Observable<ValueOf<S>>;
export function pull<T>(input: Input<T>, options?: PullOptions): Observable<T>;
export function pull<T>(input: Input<T>, options?: PullOptions): Observable<T> {
  const operator = 'pull';
  const checked = checkOptions(operator, options, checks);
  const config = configurePassThrough<T>(operator, 'input', checked);
  const checkedInput = withTimeout(checkInput<T>(operator, 'input', input), checked);
  const output = passThrough(checkedInput, config);
  // A child process that is blocked on one of its outputs never writes the other, so a merge must not pause those.
  if (!checked.valve && isPipe(input)) return output;
  return markAsPull(output, { input: checkedInput, config });
}
