import type { Observer } from 'rxjs';
import type { Cohort } from '../deadline';
import { Queue } from '../queue';
import type { Host, Input } from './input';

/**
 * Sets up an input whose values arrive in their own time and queue behind the head, and returns the way in.
 * `weight` is what a held value adds to the count that `maxBuffer` limits.
 */
export function queueInto<T>(host: Host<T>, input: Input<T>, weight: number): Observer<T> {
  const { limit, deadline } = host;
  const queue = new Queue<T>();
  /** With `maxWait`: the cohort of the head, then of each queued value. */
  const cohorts = new Queue<Cohort>();
  let ended = false;

  input.advance = () => {
    limit.held -= weight;
    deadline?.leave(cohorts.shift());
    if (queue.size > 0) input.head = queue.shift();
    else host.vacate(input, ended);
  };

  return {
    next(value: T): void {
      if (host.stopped || ended) return;
      limit.held += weight;
      if (deadline) cohorts.push(deadline.join());
      if (input.ready) {
        queue.push(value);
      } else {
        input.head = value;
        host.wake(input, false);
      }
      host.drain();
    },
    complete(): void {
      if (host.stopped) return;
      ended = true;
      if (!input.ready) host.wake(input, true);
      host.drain();
    },
    error: host.fail,
  };
}
