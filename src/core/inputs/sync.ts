import type { Cohort } from '../deadline';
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

  input.release = release;
  input.advance = () => {
    try {
      if (!host.stopped && load()) return;
    } catch (error) {
      host.fail(error);
    }
    deadline?.letGo(cohort!);
    host.vacate(input, !host.stopped);
  };

  return () => {
    if (!isArray) suspended = (source as Iterable<T>)[Symbol.iterator]();
    const done = !load();
    if (!done && !host.stopped) cohort = deadline?.hold();
    if (!host.stopped) host.wake(input, done);
  };
}
