import { Observable } from 'rxjs';
import { aCount } from '../../core/arguments/check';
import { checkOptions, type Checks } from '../../core/arguments/options';
import { configurePassThrough, passThrough } from '../../core/combine/passThrough';
import { markAsPull } from '../../core/combine/pulled';
import { type BufferOptions, createBufferCounter } from '../../core/errors/bufferLimit';
import { pathFrom } from '../../core/flow/port';
import { portBelow } from '../../core/flow/portBelow';
import { isTurn } from '../../core/flow/turnPort';
import { checkInput } from '../../core/inputs/checkInputs';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { isPipe } from '../../core/inputs/nodeStream';
import { mirror } from '../../core/subscription/subscribe';
import { aScheduler, aTimeLimit } from '../../core/time/options';
import { type TimeoutOptions, withTimeout } from './timeout';

export interface PullOptions extends TimeoutOptions, BufferOptions {}

const checks: Checks<PullOptions> = {
  timeout: aTimeLimit,
  scheduler: aScheduler,
  maxBuffer: aCount,
};

/** A child process that is blocked on one of its outputs never writes the other, so those must not wait for a turn. */
function withoutTurns<T>(source: Observable<T>): Observable<T> {
  return new Observable((output) => {
    for (const turn of pathFrom(portBelow(output)).filter(isTurn)) {
      turn.waive(1);
      output.add(() => turn.waive(-1));
    }
    mirror(source, output);
  });
}

/**
 * Like `from`, but it pauses while a consumer below it is full, and releases streams and iterators at once. Reads an
 * iterable or stream one value ahead, and buffers an Observable.
 *
 * It is paused in a notifier or side input too, as of `takeUntil`, `withLatestFrom`, `combineLatest` or `buffer`: the
 * stop never comes, or the prices are stale. Use `from` there, or `share()` after it.
 *
 * @param input An iterable, async iterable, stream, promise or Observable.
 * @param options `timeout` limits the input's silence, and `maxBuffer` limits what it buffers.
 * @example
 * pull(cursor).pipe(orderedMap(save));
 */
export function pull<S extends Input<unknown>>(input: S, options?: PullOptions): Observable<ValueOf<S>>;
export function pull<T>(input: Input<T>, options?: PullOptions): Observable<T>;
export function pull<T>(input: Input<T>, options?: PullOptions): Observable<T> {
  const operator = 'pull';
  const checked = checkOptions(operator, options, checks);
  const config = configurePassThrough<T>(operator, 'input', checked);
  const checkedInput = withTimeout(checkInput<T>(operator, 'input', input), checked);
  const output = passThrough(checkedInput, config);
  const ownLimit = checked.maxBuffer === undefined ? undefined : createBufferCounter(operator, checked);
  return isPipe(input) ? withoutTurns(output) : markAsPull(output, { input: checkedInput, ownLimit });
}
