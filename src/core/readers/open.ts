import { noop } from 'rxjs';
import { type Expectation, hasMethod } from '../arguments/check';
import { reportStopped } from '../errors/report';
import { isPromise, kindOf, notAString, type WebStream } from '../inputs/kinds';
import { isNodeStream, iteratesBeside } from '../inputs/nodeStream';
import { markerFor, type MarkRead } from '../inputs/readOnce';
import { readIterator, readWebStream } from './iteratorReader';
import { readNodeStream } from './nodeStreamReader';
import type { OpenReader, Reader, ReadObserver } from './reader';

export type Pullable<T> = Iterable<T> | AsyncIterable<T> | WebStream<T>;

export const aPullable: Expectation = {
  text: 'an iterable, async iterable or stream',
  hasType: (value) =>
    [Symbol.iterator, Symbol.asyncIterator, 'getReader'].some((name) => hasMethod(value, name)),
  objection: notAString,
};

/** The readers behind the library's own async iterables, by their `Symbol.asyncIterator` method. */
export const libraryReaders = new WeakMap<object, OpenReader<never>>();

/**
 * Opens the reader that suits an input. The input is marked as read first, so one that is refused is left untouched.
 */
export function openReader<T>(input: Pullable<T>, observer: ReadObserver<T>, markRead: MarkRead): Reader<T> {
  const iterate = (input as Partial<AsyncIterable<T>>)[Symbol.asyncIterator];
  const openOwn = iterate && libraryReaders.get(iterate);
  if (openOwn) return openOwn(observer);

  if (isNodeStream<T>(input)) {
    markRead(input);
    return readNodeStream(input, observer);
  }
  if (hasMethod(input, 'getReader')) {
    markRead(input);
    // A subclass with an iterator of its own may give other values than its reader does.
    if (!iterate || iteratesBeside(input, 'getReader')) return readWebStream(input as WebStream<T>, observer);
  }
  const iterator = iterate ? iterate.call(input) : (input as Iterable<T>)[Symbol.iterator]();
  markRead(iterator);
  return readIterator(iterator, observer);
}

/**
 * Releases an input that will never be read. A stream or an iterator may have its file or socket open from the moment
 * it exists, and a promise that rejects with no handler ends the process.
 */
export function discard(input: unknown): void {
  if (isPromise(input)) input.catch(reportStopped);
  const kind = kindOf(input);
  if (kind === 'iterable' ? !hasMethod(input, 'next') : kind !== 'async') return;
  try {
    const nobody = { next: noop, error: noop, complete: noop, broken: noop };
    openReader(input as Pullable<unknown>, nobody, markerFor('', ''))
      .release()
      .catch(reportStopped);
  } catch {
    // It has been read or locked by someone else, who must release it.
  }
}
