import { type MonoTypeOperatorFunction, noop, Observable, type Subscriber } from 'rxjs';
import { aCount, anObservable, check } from '../../core/arguments/check';
import { checkOptions } from '../../core/arguments/options';
import { type BufferOptions, createBufferCounter } from '../../core/errors/bufferLimit';
import { Port } from '../../core/flow/port';
import { portBelow } from '../../core/flow/portBelow';
import { ReentryGuard } from '../../core/reentry/reentryGuard';
import { Queue } from '../../core/structures/queue';
import { subscribe } from '../../core/subscription/subscribe';
import { stagesAbove } from './roster';

export type PauseWhileOptions = BufferOptions;

const operator = 'pauseWhile';

function gate<T>(
  source: Observable<T>,
  paused$: Observable<boolean>,
  options: BufferOptions,
  output: Subscriber<T>,
): Port {
  const limit = createBufferCounter(operator, options);
  const waiting = new Queue<T>();
  const port = new Port(portBelow(output), { name: operator, inspect: () => ({ buffered: waiting.size }) });
  port.roster = new Map();
  const guard = new ReentryGuard();
  let isPaused = false;
  /** Ends the output, once the values before that have gone. */
  let ending: (() => void) | undefined;

  const flush = (): void => {
    if (guard.isRunning) return;
    guard.enter();
    while (waiting.size > 0 && !isPaused && !output.closed) output.next(waiting.shift());
    guard.leave();
    if (waiting.size === 0 && !output.closed) ending?.();
    if (!isPaused) port.setHolding(false);
  };

  const setPaused = (value: boolean): void => {
    if (!!value === isPaused) return;
    isPaused = !isPaused;
    if (!isPaused) return flush();
    port.setHolding(true);
    for (const { stage } of stagesAbove(port)) stage!.noticePause?.();
  };

  const next = (value: T): void => {
    if (guard.isRunning) guard.queued();
    waiting.push(value);
    flush();
    if (waiting.size > limit.max) {
      output.error(limit.error(isPaused ? 'the end of the pause' : 'the subscriber'));
    }
  };

  const end = (how: () => void): void => {
    ending = how;
    flush();
  };

  const error = (reason: unknown): void => output.error(reason);
  subscribe(paused$, output, { next: setPaused, error, complete: noop });
  subscribe(
    source,
    output,
    { next, error: (reason) => end(() => error(reason)), complete: () => end(() => output.complete()) },
    port,
  );
  return port;
}

/**
 * Lets nothing pass while the last value of `paused$` is `true`. It pauses the sources above it, and buffers what
 * cannot be paused.
 *
 * Put it below the operators that have a time limit, and above a consumer whose jobs are not to start.
 *
 * @param paused$ Emits `true` to pause, and `false` to go on. Until it emits, nothing is paused.
 * @param options `maxBuffer` limits what it buffers.
 * @example
 * pull(rows).pipe(pauseWhile(paused$), orderedMap(save));
 */
export function pauseWhile<T>(
  paused$: Observable<boolean>,
  options?: PauseWhileOptions,
): MonoTypeOperatorFunction<T> {
  check(operator, 'paused$', paused$, anObservable);
  const checked = checkOptions(operator, options, { maxBuffer: aCount });
  return (source) =>
    new Observable((output) => {
      const port = gate(source, paused$, checked, output);
      return () => port.close();
    });
}
