import type { Observer } from 'rxjs';
import type { Cohort } from '../flow/deadline';
import { Queue } from '../structures/queue';
import type { Lane } from './lane';
import type { Combiner } from './combiner';

/** The way into a lane whose values arrive in their own time, and the way out. */
export interface LaneQueue<T> extends Observer<T> {
  advance(): void;
}

/** Queues values behind a lane's head. `weight` is what each adds to the count that `maxBuffer` limits. */
export function createLaneQueue<T>(combiner: Combiner<T>, lane: Lane<T>, weight: 0 | 1): LaneQueue<T> {
  const { lanes, rule, limit, deadline } = combiner;
  const queue = new Queue<T>();
  /** With `maxWait`: the cohort of the head, then of each queued value. */
  const cohorts = new Queue<Cohort>();
  let ended = false;

  return {
    next(value: T): void {
      if (ended || !combiner.mayRead()) return;
      limit.held += weight;
      if (deadline) cohorts.push(deadline.join());
      if (lane.state === 'ready') {
        queue.push(value);
      } else {
        lane.head = value;
        lanes.wake(lane, 'ready');
        rule.wake?.(lane);
      }
      combiner.drain();
    },
    complete(): void {
      if (!combiner.mayRead()) return;
      ended = true;
      if (lane.state === 'silent') {
        lanes.wake(lane, 'done');
        rule.wake?.(lane);
      }
      combiner.drain();
    },
    error: combiner.fail,
    advance(): void {
      limit.held -= weight;
      deadline?.leave(cohorts.shift());
      if (queue.size > 0) lane.head = queue.shift();
      else lanes.vacate(lane, ended ? 'done' : 'silent');
    },
  };
}
