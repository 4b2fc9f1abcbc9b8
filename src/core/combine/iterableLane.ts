import { reportStopped } from '../errors/report';
import type { MarkRead } from '../inputs/readOnce';
import { discard } from '../readers/open';
import type { WaitGroup } from '../time/deadline';
import type { Combiner } from './combiner';
import type { Lane, LaneInput } from './lane';

/**
 * An array or a synchronous iterable, read one value ahead. For `maxWait`, all its values count as having arrived
 * together, so they share one wait until the last has been emitted.
 */
export function iterableLane<T>(
  combiner: Combiner<T>,
  lane: Lane<T>,
  input: ArrayLike<T> | Iterable<T>,
  isArray: boolean,
  markRead: MarkRead,
): LaneInput {
  const { lanes } = combiner;
  const deadline = combiner.limit.values;
  let started = false;
  let waitGroup: WaitGroup | undefined;
  let position = 0;
  /** The iterator while it is between two reads and has not ended. Only then may it be told to return. */
  let suspended: Iterator<T> | undefined;

  const release = (): void => {
    if (!started) discard(input);
    const iterator = suspended;
    suspended = undefined;
    try {
      iterator?.return?.();
    } catch (error) {
      reportStopped(error);
    }
  };

  /** Sets the head, and returns whether there was one. */
  const load = (): boolean => {
    if (isArray) {
      if (position >= (input as ArrayLike<T>).length) return false;
      lane.head = (input as ArrayLike<T>)[position++];
      return true;
    }
    const iterator = suspended!;
    suspended = undefined;
    const result = iterator.next();
    if (result.done) return false;
    lane.head = result.value;
    suspended = iterator;
    // The generator may have ended the subscription from inside `next`, where it could not be told to return.
    if (!combiner.mayRead()) release();
    return true;
  };

  return {
    start(): void {
      started = true;
      if (!isArray) {
        const iterator = (input as Iterable<T>)[Symbol.iterator]();
        markRead(iterator);
        suspended = iterator;
      }
      const hasValue = load();
      if (!combiner.mayRead()) return;
      if (hasValue) waitGroup = deadline?.join();
      lanes.wake(lane, hasValue ? 'ready' : 'done');
      combiner.rule.wake?.(lane);
    },
    advance(): void {
      try {
        if (combiner.mayRead() && load()) return;
      } catch (error) {
        combiner.fail(error);
      }
      deadline?.leave(waitGroup!);
      lanes.vacate(lane, combiner.mayRead() ? 'done' : 'silent');
    },
    release,
  };
}
