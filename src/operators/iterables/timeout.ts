import { asyncScheduler, from, Observable, type ObservableInput, Subscription, TimeoutError } from 'rxjs';
import { canBePulled, type Input, kindOf } from '../../core/inputs/kinds';
import { asyncIterableOf } from '../../core/readers/asyncIterable';
import { openReader, type Pullable } from '../../core/readers/open';
import { subscribe } from '../../core/subscription/subscribe';
import { startIdleTimer } from '../../core/time/countdown';
import { isLimit, type SchedulerOptions } from '../../core/time/options';
import { createTimer, type Timer } from '../../core/time/timer';
import { connect } from '../../core/valve/connect';
import { type Port, subscribingAt } from '../../core/valve/port';
import type { Valve, ValveOptions } from '../../core/valve/valve';

export interface TimeoutOptions extends SchedulerOptions, ValveOptions {
  /** Fails with RxJS's `TimeoutError` when the input has been silent for this many milliseconds. A pause does not count. */
  timeout?: number | undefined;
}

/** The timer of one reading of the input. It has a port of its own, which lasts no longer than that reading. */
function startTiming(
  { timeout, scheduler = asyncScheduler }: TimeoutOptions,
  valve: Valve | undefined,
  lifetime: Subscription,
  fail: (error: unknown) => void,
): { timer: Timer; port: Port | undefined } {
  const port = valve && connect(valve, { name: undefined, inspect: () => ({ buffered: 0 }) });
  const timer = createTimer(timeout, startIdleTimer, { scheduler, lifetime, pauses: port }, () =>
    fail(new TimeoutError()),
  )!;
  lifetime.add(() => port?.disconnect());
  return { timer, port };
}

/** Times each request. While the input has a value that nobody has taken, there is none. */
function timeRequests<T>(input: Pullable<T>, options: TimeoutOptions): AsyncIterable<T> {
  return asyncIterableOf<T>((observer, markRead) => {
    const lifetime = new Subscription();
    const reader = openReader(
      input,
      {
        valve: observer.valve,
        next: (value) => {
          timer.cancel();
          observer.next(value);
        },
        complete: () => {
          lifetime.unsubscribe();
          observer.complete();
        },
        error: observer.error,
        broken: observer.broken,
      },
      markRead,
    );
    const { timer, port } = startTiming(options, observer.valve, lifetime, observer.error);
    return {
      poll: () => reader.poll(),
      request(): void {
        timer.set();
        subscribingAt(port, () => reader.request());
      },
      release(): Promise<void> {
        lifetime.unsubscribe();
        return reader.release();
      },
    };
  });
}

function timeValues<T>(source: Observable<T>, options: TimeoutOptions): Observable<T> {
  return new Observable((output) => {
    const error = (reason: unknown): void => output.error(reason);
    const { timer, port } = startTiming(options, options.valve, output, error);
    const next = (value: T): void => {
      port?.received();
      timer.set();
      output.next(value);
    };
    timer.set();
    subscribingAt(port, () => subscribe(source, output, { next, error, complete: () => output.complete() }));
  });
}

/** The same input, with a limit on its silence. As that is part of the input, it holds for whoever reads it. */
export function withTimeout<T>(input: Input<T>, options: TimeoutOptions): Input<T> {
  if (!isLimit(options.timeout)) return input;
  const kind = kindOf(input);
  if (kind === 'async') return timeRequests(input as Pullable<T>, options);
  return canBePulled(kind) ? input : timeValues(from(input as ObservableInput<T>), options);
}
