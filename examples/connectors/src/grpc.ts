import { type ClientReadableStream, type ServiceError, status } from '@grpc/grpc-js';
import { deferIterable, pull, toAsyncIterable } from 'more-rxjs';

/** The responses of a server stream, and then its status if that is an error. `resume` calls again, after a response. */
export function responsesOf<T>(
  start: () => ClientReadableStream<T>,
  resume?: (last: T) => ClientReadableStream<T>,
): AsyncIterable<T> {
  /** `failures` counts the calls in a row that have failed since the last response. */
  function delay(error: unknown, failures: number): number {
    const isDown = (error as ServiceError).code === status.UNAVAILABLE;
    if (!resume || failures > (isDown ? 10 : 1)) throw error;
    return isDown ? Math.min(50 * 2 ** failures, 10_000) : 0;
  }
  const responses = deferIterable<T>(
    async function* ({ signal, last }) {
      const call = resume && last !== undefined ? resume(last) : start();
      // Destroying the stream would not end the call. Cancelling does, with one more error.
      signal.addEventListener('abort', () => call.on('error', () => {}).cancel());
      // A generator meets the status only after the values that the stream has buffered.
      yield* call;
    },
    { retry: { delay } },
  );
  // At an error, grpc-js drops what it has not yet put in the stream. So stay well ahead.
  return toAsyncIterable(pull(responses), { prefetch: 1000 });
}
