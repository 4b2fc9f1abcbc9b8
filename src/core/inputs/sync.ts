import type { Cohort } from '../deadline';
import { discard } from '../readers/open';
import { hasMethod } from '../source';
import type { Host, Input } from './input';

/**
 * An array or a synchronous iterable, read one value ahead. Returns its starter. With `maxWait`, all its values
 * arrived together, so they are held as one until the last has gone.
 */
export function syncInput<T>(
  host: Host<T>,
  input: Input<T>,
  source: ArrayLike<T> | Iterable<T>,
  isArray: boolean,
): () => void {
  const { deadline } = host;
  const claim = host.claimFor(input);
  let cohort: Cohort | undefined;
  let position = 0;
  /** Set only between reads, and only while the iterator is owed a `return()`. */
  let suspended: Iterator<T> | undefined;

  const release = (): void => {
    const iterator = suspended;
    suspended = undefined;
    iterator?.return?.();
  };

  /** Sets the head, and returns whether there was one. */
  const load = (): boolean => {
    if (isArray) {
      if (position >= (source as ArrayLike<T>).length) return false;
      input.head = (source as ArrayLike<T>)[position++];
      return true;
    }
    const iterator = suspended!;
    suspended = undefined;
    const result = iterator.next();
    if (result.done) return false;
    input.head = result.value;
    suspended = iterator;
    // It may have ended the subscription from inside `next`, when a generator cannot be told to return.
    if (host.stopped) release();
    return true;
  };

  // An iterator object may hold something though it was never read.
  input.release = () => hasMethod(source, 'next') && discard(source as Iterable<T>, claim);
  input.advance = () => {
    try {
      if (!host.stopped && load()) return;
    } catch (error) {
      host.fail(error);
    }
    deadline?.leave(cohort!);
    host.vacate(input, !host.stopped);
  };

  return () => {
    input.release = release;
    if (!isArray) {
      const iterator = (source as Iterable<T>)[Symbol.iterator]();
      claim(iterator);
      suspended = iterator;
    }
    const done = !load();
    if (!done && !host.stopped) cohort = deadline?.join();
    if (!host.stopped) host.wake(input, done);
  };
}
