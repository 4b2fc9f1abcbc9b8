import { noop } from 'rxjs';
import type { Claim } from '../ledger';
import { reportStopped } from '../report';
import { hasMethod, type WebStream } from '../source';
import { IteratorReader } from './iteratorReader';
import { isNodeStream } from './nodeStream';
import { NodeStreamReader } from './nodeStreamReader';
import type { OpenReader, Reader, ReadObserver } from './reader';
import { hasPlainReader, WebStreamReader } from './webStreamReader';

export type Pullable<T> = Iterable<T> | AsyncIterable<T> | WebStream<T>;

/** The readers behind the library's own async iterables, by their `Symbol.asyncIterator` method. */
export const ownReaders = new WeakMap<object, OpenReader<never>>();

/** Opens the reader that suits an input. The input is claimed first, so a refusal leaves it as it is. */
export function openReader<T>(input: Pullable<T>, observer: ReadObserver<T>, claim: Claim): Reader<T> {
  const iterate = (input as Partial<AsyncIterable<T>>)[Symbol.asyncIterator];
  const openOwn = iterate && ownReaders.get(iterate);
  if (openOwn) return openOwn(observer, claim);

  if (isNodeStream<T>(input)) {
    claim(input);
    return new NodeStreamReader(input, observer);
  }
  if (hasMethod(input, 'getReader')) {
    claim(input);
    if (hasPlainReader(input)) return new WebStreamReader((input as WebStream<T>).getReader(), observer);
  }
  const iterator = iterate ? iterate.call(input) : (input as Iterable<T>)[Symbol.iterator]();
  claim(iterator);
  return new IteratorReader(iterator, observer);
}

/** Releases an input that will never be read. A stream holds its file or socket from the moment it exists. */
export function discard(input: Pullable<unknown>, claim: Claim): void {
  try {
    openReader(input, { next: noop, error: noop, complete: noop, broken: noop }, claim)
      .release()
      .catch(reportStopped);
  } catch {
    // What cannot be opened is someone else's to release.
  }
}
