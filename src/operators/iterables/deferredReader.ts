import { noop, type SchedulerLike, type Subscription } from 'rxjs';
import { check, hasMethod } from '../../core/arguments/check';
import { reportUnhandled } from '../../core/errors/report';
import { markerFor } from '../../core/inputs/readOnce';
import { aPullable, discard, openReader, type Pullable } from '../../core/readers/open';
import { NOTHING, type Reader, type ReadObserver } from '../../core/readers/reader';
import { startWaitTimer } from '../../core/time/countdown';

/** What `open` is told. */
export interface OpenContext<T> {
  /** Aborted as soon as this reading is over: after a failure, on unsubscription, and after a complete read too. */
  readonly signal: AbortSignal;
  /** The last value that this iteration has yielded, if any. To have it typed, write `deferIterable<Row>(…)`. */
  readonly last: T | undefined;
}

/** How to open an input, and whether to do so again. */
export interface DeferConfig<T> {
  readonly operator: string;
  readonly scheduler: SchedulerLike;
  open(context: OpenContext<T>): unknown;
  /** The milliseconds until the next try, after so many failures in a row. It throws to give up. */
  readonly delayAfter: ((error: unknown, failures: number) => number) | undefined;
}

/** One call of `open`, and the reading of what it gave. */
interface Attempt<T> {
  readonly controller: AbortController;
  reader?: Reader<T>;
}

/** Opens its input at the first request, and again after a failure. */
export function readDeferred<T>(config: DeferConfig<T>, observer: ReadObserver<T>): Reader<T> {
  const { operator, scheduler, open, delayAfter } = config;
  const name = 'the result of open';
  let attempt: Attempt<T> | undefined;
  let retryTimer: Subscription | undefined;
  let last: T | undefined;
  let failures = 0;
  let released = false;

  const handOut = (value: T): T => {
    last = value;
    failures = 0;
    return value;
  };

  /** Ends the attempt, and then goes on, unless a listener of the signal has released the reader. */
  const finish = (goOn: () => void): void => {
    attempt!.controller.abort();
    if (!released) goOn();
  };

  const retry = (error: unknown): void => {
    if (!delayAfter) return observer.error(error);
    failures++;
    try {
      const delay = delayAfter(error, failures);
      // Even a delay of 0 uses a timer. Otherwise an `open` that always fails would block the event loop.
      if (!released) retryTimer = startWaitTimer(scheduler, start, delay);
    } catch (reason) {
      observer.error(reason);
    }
  };

  const inputObserver: ReadObserver<T> = {
    next: (value) => observer.next(handOut(value)),
    complete: () => finish(() => observer.complete()),
    error: (error) => finish(() => retry(error)),
    broken: delayAfter ? noop : observer.broken,
  };

  const read = (input: unknown): void => {
    if (released) return discard(input);
    try {
      check(operator, name, input, aPullable);
      attempt!.reader = openReader(input as Pullable<T>, inputObserver, markerFor(operator, name));
      attempt!.reader.request();
    } catch (error) {
      // A mistake in `open`, which another try would not mend.
      finish(() => observer.error(error));
    }
  };

  const start = (): void => {
    const controller = new AbortController();
    attempt = { controller };
    let input: unknown;
    try {
      input = open({ signal: controller.signal, last });
    } catch (error) {
      return inputObserver.error(error);
    }
    if (hasMethod(input, 'then')) {
      Promise.resolve(input).then(read, inputObserver.error).catch(reportUnhandled);
    } else read(input);
  };

  return {
    poll(): T | typeof NOTHING {
      const value = attempt?.reader ? attempt.reader.poll() : NOTHING;
      return value === NOTHING ? NOTHING : handOut(value);
    },
    request: () => (attempt ? attempt.reader!.request() : start()),
    async release(): Promise<void> {
      released = true;
      retryTimer?.unsubscribe();
      const stopped = attempt?.reader?.release();
      attempt?.controller.abort();
      await stopped;
    },
  };
}
