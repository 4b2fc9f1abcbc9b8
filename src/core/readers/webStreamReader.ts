import { noop } from 'rxjs';
import type { WebStream } from '../inputs/kinds';
import { type AnyIterator, readIterator } from './iteratorReader';
import type { Reader, ReadObserver } from './reader';

/** Goes through `getReader`, since a web stream's iterator cannot be stopped during a read, and Safari has none. */
export function readWebStream<T>(stream: WebStream<T>, observer: ReadObserver<T>): Reader<T> {
  const lock = stream.getReader();
  // Cancelling a stream that has failed would only bring its error again.
  const iterator: AnyIterator = { next: () => lock.read(), return: () => reader.failure ?? lock.cancel?.() };
  const reader = readIterator(iterator, observer, () => lock.releaseLock());
  lock.closed?.then(noop, reader.noteFailure);
  return reader;
}
