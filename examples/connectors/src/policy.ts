import { setTimeout as sleep } from 'node:timers/promises';
import { fromEvent, Observable, of, race, retry, takeUntil, timer } from 'rxjs';

/** Throw this from `write` for a message that can never be written. */
export class Unwritable extends Error {}

/** A gap, or a set-up that would lose messages. Connecting again does not mend it. */
export class Fatal extends Error {}

export interface Handlers<M> {
  /** Messages with the same key are written one at a time, in order. */
  key(message: M): string | number;
  write(message: M): Promise<unknown>;
  /** Stores a message for which `key` threw, or `write` threw `Unwritable`. */
  setAside(message: M, cause: unknown): Promise<unknown>;
  /** Hears of each failure, and returns the milliseconds until the next try. */
  backOff?(error: unknown, failures: number): number;
  /** Abort it to stop. The output completes once the writes under way have ended. */
  signal?: AbortSignal;
}

function warnAndWait(error: unknown, failures: number): number {
  console.warn('Trying again after', error);
  return Math.min(50 * 2 ** failures, 30_000);
}

/** A timer would take a longer wait, such as `Infinity`, for 1 ms. */
const LONGEST_WAIT = 2 ** 31 - 1;

/** Tries until it succeeds. Only `stop` makes it reject, and never during a try. */
export async function persist(
  attempt: () => Promise<unknown>,
  stop: AbortSignal,
  backOff = warnAndWait,
): Promise<void> {
  for (let failures = 1; ; failures++) {
    try {
      return void (await attempt());
    } catch (error) {
      const wait = Math.min(backOff(error, failures), LONGEST_WAIT);
      await sleep(wait, undefined, { signal: stop });
    }
  }
}

/** A message's `key`, and a `run` that resolves once it is written or set aside. */
export function jobOf<M>(message: M, handlers: Handlers<M>, stop: AbortSignal) {
  let key: unknown = message;
  let attempt = async () => {
    try {
      await handlers.write(message);
    } catch (error) {
      if (!(error instanceof Unwritable)) throw error;
      await handlers.setAside(message, error);
    }
  };
  try {
    key = handlers.key(message);
  } catch (error) {
    attempt = async () => void (await handlers.setAside(message, error));
  }
  async function run(): Promise<M> {
    stop.throwIfAborted();
    await persist(attempt, stop, handlers.backOff);
    return message;
  }
  return { key, run };
}

export function untilStopped<T>(stop: AbortSignal) {
  stop.throwIfAborted();
  return takeUntil<T>(fromEvent(stop, 'abort'));
}

const ASKED = new Error('The consumer was asked to stop');

/**
 * Each subscription is a run, which waits for the one before. Unsubscribing only aborts
 * `stop`, so that the run can finish its writes. A run that fails aborts it with the cause.
 */
export function oneRunAtATime<T>(
  signal: AbortSignal | undefined,
  run: (stop: AbortController, emit: (value: T) => void) => Promise<unknown>,
): Observable<T> {
  let previous = Promise.resolve();
  return new Observable((subscriber) => {
    const stop = new AbortController();
    const ask = () => stop.abort(ASKED);
    if (signal) subscriber.add(fromEvent(signal, 'abort').subscribe(ask));
    if (signal?.aborted) ask();
    previous = previous.then(async () => {
      if (!stop.signal.aborted)
        await run(stop, (value) => subscriber.next(value)).catch((e) => stop.abort(e));
      if (stop.signal.reason === ASKED) subscriber.complete();
      else subscriber.error(stop.signal.reason);
    });
    return ask;
  });
}

/** Connects again after any failure but a `Fatal` one. Give it the recipe's handlers. */
export const reconnect = <T>({
  backOff = warnAndWait,
  signal,
}: Pick<Handlers<never>, 'backOff' | 'signal'>) =>
  retry<T>({
    resetOnSuccess: true,
    delay(error, failures) {
      if (error instanceof Fatal) throw error;
      const waited$ = timer(Math.min(backOff(error, failures), LONGEST_WAIT));
      // After a stop, the next run completes at once.
      if (signal?.aborted) return of(0);
      return signal ? race(waited$, fromEvent(signal, 'abort')) : waited$;
    },
  });
