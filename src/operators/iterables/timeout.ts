import { asyncScheduler, from, Observable, type ObservableInput, Subscription, TimeoutError } from 'rxjs';
import { Port } from '../../core/flow/port';
import { portBelow } from '../../core/flow/portBelow';
import { canBePulled, type Input, kindOf } from '../../core/inputs/kinds';
import { markerFor } from '../../core/inputs/readOnce';
import { asyncIterableOf } from '../../core/readers/asyncIterable';
import { openReader, type Pullable } from '../../core/readers/open';
import { subscribe } from '../../core/subscription/subscribe';
import { type Pauses, startIdleTimer } from '../../core/time/countdown';
import { isLimit, type SchedulerOptions } from '../../core/time/options';
import { createTimer, type Timer } from '../../core/time/timer';

export interface TimeoutOptions extends SchedulerOptions {
  /** Fails with RxJS's `TimeoutError` when the input has been silent for this many milliseconds. A pause does not count. */
  timeout?: number | undefined;
}

function startTiming(
  { timeout, scheduler = asyncScheduler }: TimeoutOptions,
  pauses: Pauses | undefined,
  lifetime: Subscription,
  fail: (error: unknown) => void,
): Timer {
  return createTimer(timeout, startIdleTimer, { scheduler, lifetime, pauses }, () =>
    fail(new TimeoutError()),
  )!;
}

function either(a: Pauses, b: Pauses): Pauses {
  return {
    get isPaused(): boolean {
      return a.isPaused || b.isPaused;
    },
    noteTimeLimit: () => [a, b].forEach((pauses) => pauses.noteTimeLimit()),
    watchPauses(listener: () => void): () => void {
      const stops = [a, b].map((pauses) => pauses.watchPauses(listener));
      return () => stops.forEach((stop) => stop());
    },
  };
}

/** Times each request. While the input has a value that nobody has taken, there is none. */
function timeRequests<T>(input: Pullable<T>, options: TimeoutOptions): AsyncIterable<T> {
  return asyncIterableOf<T>((observer) => {
    const lifetime = new Subscription();
    const reader = openReader(
      input,
      {
        pauses: observer.pauses,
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
      markerFor('pull', 'input'),
    );
    const timer = startTiming(options, observer.pauses, lifetime, observer.error);
    return {
      poll: () => reader.poll(),
      request(): void {
        timer.set();
        reader.request();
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
    // The output is a lane. The port below that is paused while its operator waits, and ours while a source above does.
    const lanePort = portBelow(output)!;
    const port = new Port(lanePort);
    const timer = startTiming(options, either(port, lanePort.parent!), output, error);
    const next = (value: T): void => {
      timer.set();
      output.next(value);
    };
    timer.set();
    subscribe(source, output, { next, error, complete: () => output.complete() }, port);
  });
}

/** The same input, with a limit on its silence. As that is part of the input, it holds for whoever reads it. */
export function withTimeout<T>(input: Input<T>, options: TimeoutOptions): Input<T> {
  if (!isLimit(options.timeout)) return input;
  const kind = kindOf(input);
  if (kind === 'async') return timeRequests(input as Pullable<T>, options);
  return canBePulled(kind) ? input : timeValues(from(input as ObservableInput<T>), options);
}
