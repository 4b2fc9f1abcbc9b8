import { from, Observable, type OperatorFunction, type Subscriber, Subscription } from 'rxjs';
import {
  aCount,
  aSyncFunction,
  check,
  type Expectation,
  isString,
  refusingPromises,
} from '../../core/arguments/check';
import { checkOptions, type Checks } from '../../core/arguments/options';
import type { NoInference } from '../../core/arguments/types';
import { type BufferOptions, createBufferCounter, pushBackLimit } from '../../core/errors/bufferLimit';
import { passivePort } from '../../core/flow/portBelow';
import { canBePulled, kindOf, notAString } from '../../core/inputs/kinds';
import { type Run, runRule } from '../../core/subscription/runRule';

export interface StartWithHistoryOptions<T = unknown> extends BufferOptions {
  /** A value of the source is dropped if the history had its key, equal as in a `Map`. `undefined` matches nothing. */
  key?: ((value: T) => unknown) | undefined;
}

const operator = 'startWithHistory';

const aHistory: Expectation = {
  text: 'an Observable or an array (for a cursor, a stream or another iterable, use pull)',
  hasType: (value) => Array.isArray(value) || isString(value) || !canBePulled(kindOf(value)),
  objection: (value) =>
    kindOf(value) === 'promise'
      ? 'is a promise, which starts before the source is subscribed, and never fetches again; make it inside defer'
      : notAString!(value),
};

const checks: Checks<StartWithHistoryOptions> = { key: aSyncFunction, maxBuffer: aCount };

function historyThenSource<T>(
  source: Observable<T>,
  history: Observable<T> | readonly T[],
  options: StartWithHistoryOptions<T>,
  output: Subscriber<T>,
): void {
  const keyOf = options.key && refusingPromises(operator, options.key);
  const buffered = createBufferCounter(operator, options);
  const limit = pushBackLimit(operator, options);
  const keys = new Set<unknown>();
  /** The source's values, until the history has completed. */
  let early: T[] | undefined = [];
  let hasSourceCompleted = false;
  let runInSourceRule: Run;
  let runInHistoryRule: Run | undefined;

  const port = passivePort(output, { name: operator, inspect: () => ({ buffered: early?.length ?? 0 }) });

  const checkSize = (): void => {
    if (early!.length + keys.size > buffered.max) throw buffered.error('the end of the history');
  };

  const emitIfNew = (value: T): void => {
    if (!keyOf || !keys.has(keyOf(value))) output.next(value);
  };

  const goLive = (): void => {
    const values = early!;
    early = undefined;
    for (const value of values) if (!output.closed) emitIfNew(value);
    if (hasSourceCompleted) output.complete();
  };

  const sourceLifetime = new Subscription();
  output.add(sourceLifetime);
  runRule(source, sourceLifetime, port, limit, (run) => {
    runInSourceRule = run;
    return {
      next(value: T): void {
        if (!early) return emitIfNew(value);
        early.push(value);
        checkSize();
      },
      complete(): void {
        hasSourceCompleted = true;
        if (!early) output.complete();
      },
      error(error: unknown): void {
        // The history may be in the middle of emitting a value.
        if (runInHistoryRule) runInHistoryRule(() => output.error(error));
        else output.error(error);
      },
    };
  });

  // A rule of its own, so that a synchronous history is not queued behind the source's, where nothing could pause it.
  runRule(from(history), output, port, limit, (run) => {
    runInHistoryRule = run;
    return {
      next(value: T): void {
        const key = keyOf?.(value);
        if (key !== undefined) keys.add(key);
        checkSize();
        output.next(value);
      },
      complete: () => runInSourceRule(goLive),
      error: (error) => output.error(error),
    };
  });
}

/**
 * Emits a history, and then the live source, with nothing lost between them. It subscribes to the source first, and
 * buffers its values until the history has completed.
 *
 * A socket hears nothing until it is open, so fetch the history after that.
 *
 * @param history An Observable or an array. For a request, `defer(fetchHistory).pipe(mergeAll())`.
 * @param options `key` identifies an event, so that the source's repeats of the history are dropped.
 * @example
 * of(3, 4).pipe(startWithHistory([1, 2, 3], { key: (id) => id })); // 1, 2, 3, 4
 */
export function startWithHistory<T, H = T>(
  history: Observable<H> | readonly H[],
  options?: StartWithHistoryOptions<NoInference<T | H>>,
): OperatorFunction<T, T | H> {
  check(operator, 'history', history, aHistory);
  const checked = checkOptions(operator, options, checks) as StartWithHistoryOptions<T | H>;
  return (source) => new Observable((output) => historyThenSource<T | H>(source, history, checked, output));
}
