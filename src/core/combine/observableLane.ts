import { from, noop, type ObservableInput, Subscription } from 'rxjs';
import { isPromise } from '../inputs/kinds';
import { subscribeDirectly } from '../subscription/subscribe';
import type { Combiner } from './combiner';
import type { Lane, LaneActions } from './lane';
import { LaneQueue } from './laneQueue';

/** An Observable or a promise. It cannot be slowed down, so all that it gives is queued. */
export function observableLane<T>(
  combiner: Combiner<T>,
  lane: Lane<T>,
  input: ObservableInput<T>,
): LaneActions {
  const queue = new LaneQueue(combiner, lane, 1);
  const lifetime = new Subscription();
  // A promise runs even if the lane is never started, and its rejection would then go unhandled.
  if (isPromise(input)) input.catch(noop);
  const receive = (value: T): void => {
    combiner.received();
    queue.next(value);
  };
  return {
    // The queue itself ignores what comes after the end.
    start: () => subscribeDirectly(from(input), lifetime, queue, () => receive),
    advance: () => queue.advance(),
    release: () => lifetime.unsubscribe(),
  };
}
