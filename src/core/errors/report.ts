import { Observable, UnsubscriptionError } from 'rxjs';

/**
 * Hands an error that nobody waits for any more, such as a late rejection or a failure to close a stream, to RxJS's
 * `config.onStoppedNotification`.
 */
export function reportStopped(error: unknown): void {
  new Observable((subscriber) => {
    subscriber.complete();
    subscriber.error(error);
  }).subscribe();
}

/** Hands what a teardown has thrown to RxJS's `config.onUnhandledError`. */
export function reportUnhandled(error: unknown): void {
  new Observable((subscriber) => subscriber.error(error)).subscribe();
}

/** Whether a call has thrown only because it ended an output, and a teardown further down then threw. */
export const isFromTeardown = (error: unknown): boolean => error instanceof UnsubscriptionError;

/**
 * Returns a function that reports what `handler` throws. The handlers of promises need that: ending an output runs its
 * subscriber's teardown, and what that throws would become a rejection.
 */
export function reporting<T = void>(handler: (value: T) => void): (value: T) => void {
  return (value) => {
    try {
      handler(value);
    } catch (error) {
      reportUnhandled(error);
    }
  };
}
