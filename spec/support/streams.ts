import { Readable } from 'node:stream';
import { Observable, Subject, take } from 'rxjs';

export const boom = new Error('boom');

export const explode = () => {
  throw boom;
};

export const upTo = (count) => Array.from({ length: count }, (_, i) => i);

/** Lets pending promises and stream events run. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));

/** Subscribes, and keeps all that happens. `end` is 'open', 'complete' or the error. */
export function watch(stream, onValue = undefined) {
  const seen = { values: [], end: 'open' };
  seen.subscription = stream.subscribe({
    next(value) {
      seen.values.push(value);
      onValue?.(value);
    },
    error: (error) => (seen.end = error),
    complete: () => (seen.end = 'complete'),
  });
  return seen;
}

/** The values of a stream that completes synchronously. */
export function valuesOf(stream) {
  const { values, end } = watch(stream);
  expect(end).toBe('complete');
  return values;
}

/** An Observable that counts its subscriptions and releases. */
export function counted(source) {
  const stream = new Observable((subscriber) => {
    stream.opened++;
    subscriber.add(() => stream.released++);
    source.subscribe(subscriber);
  });
  return Object.assign(stream, { opened: 0, released: 0 });
}

/** A synchronous Observable of 0, 1, 2, … It gives up, so that a test fails rather than hangs. */
export function endless() {
  const stream = new Observable((subscriber) => {
    while (!subscriber.closed) {
      if (stream.produced > 100_000) throw new Error('never stopped');
      subscriber.next(stream.produced++);
    }
  });
  return Object.assign(stream, { produced: 0 });
}

/** Endless inputs of 0, 1, 2, … that can be pulled. Each counts its reads and releases in `log`. */
export const pullable = {
  iterable: (log) => ({ [Symbol.iterator]: () => counter(log, (result) => result) }),
  'async iterable': (log) => ({
    [Symbol.asyncIterator]: () => counter(log, (result) => Promise.resolve(result)),
  }),
  'web stream': (log) =>
    new ReadableStream(
      { pull: (controller) => controller.enqueue(log.read++), cancel: () => void log.released++ },
      { highWaterMark: 0 },
    ),
  'Node stream': (log) =>
    new Readable({
      objectMode: true,
      highWaterMark: 0,
      read() {
        this.push(log.read++);
      },
      destroy(error, done) {
        log.released++;
        done(error);
      },
    }),
};

function counter(log, wrap) {
  return {
    next: () => wrap({ done: false, value: log.read++ }),
    return() {
      log.released++;
      return wrap({ done: true });
    },
  };
}

/** What `for await` gives, leaving after `count` values. */
export async function iterated(iterable, count = Infinity) {
  const seen = { values: [], end: 'complete' };
  try {
    for await (const value of iterable) if (seen.values.push(value) === count) break;
  } catch (error) {
    seen.end = error;
  }
  return seen;
}

/** The same for an Observable. */
export async function awaited(stream, count = Infinity) {
  const seen = { values: [], end: 'complete' };
  await stream
    .pipe(take(count))
    .forEach((value) => seen.values.push(value))
    .catch((error) => (seen.end = error));
  return seen;
}

/** A project whose calls are ended by hand. */
export function byHand() {
  const calls = [];
  const project = (job) => calls[calls.push(Object.assign(new Subject(), { job })) - 1];
  return { calls, project, jobs: () => calls.map(({ job }) => job) };
}
