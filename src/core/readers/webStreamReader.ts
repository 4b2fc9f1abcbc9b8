import { noop } from 'rxjs';
import type { WebStream } from '../inputs/kinds';
import { ownerOf } from '../inputs/ownerOf';
import { type AnyIterator, readIterator } from './iteratorReader';
import type { Reader, ReadObserver } from './reader';

/** Whether `getReader` gives what `for await` would. It need not, if a subclass has an iterator of its own. */
export function hasPlainReader(stream: object): boolean {
  const owner = ownerOf(stream, Symbol.asyncIterator);
  return !owner || owner === ownerOf(stream, 'getReader');
}

/** Goes through `getReader`, since a web stream's iterator cannot be stopped during a read, and Safari has none. */
export function readWebStream<T>(stream: WebStream<T>, observer: ReadObserver<T>): Reader<T> {
  const lock = stream.getReader();
  // Cancelling a stream that has failed would only bring its error again.
  const iterator: AnyIterator = { next: () => lock.read(), return: () => reader.failure ?? lock.cancel?.() };
  const reader = readIterator(iterator, observer, () => lock.releaseLock());
  lock.closed?.then(noop, reader.noteFailure);
  return reader;
}
