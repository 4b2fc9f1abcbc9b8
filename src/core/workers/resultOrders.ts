import { noop } from 'rxjs';
import { Queue } from '../structures/queue';
import type { Crew, ResultOrder } from './crew';
import type { Worker } from './worker';

/** Results come in the order of the calls. A worker is free when its last result has been emitted. */
export function inOrder<R>(crew: Crew<R>): ResultOrder<R> {
  const { workers } = crew;

  const catchUp = (worker: Worker<R>): void => {
    while (worker.results?.size) crew.emitQueued(worker);
    crew.resume(worker);
  };

  return {
    hasTurn: (worker) => worker === workers.first && !worker.results?.size,
    catchUp,
    advance(): void {
      for (let first = workers.first; first; first = workers.first) {
        catchUp(first);
        if (first.state === 'running' || first.state === 'waiting') return;
        // So the last result that was emitted is a safe place to resume from.
        if (first.state === 'failed') crew.isMuted = true;
        crew.retire(first);
      }
    },
  };
}

/** Results come as they are ready. A worker is free when its result has ended. */
export function asReady<R>(crew: Crew<R>): ResultOrder<R> {
  /** The worker of each queued result. */
  const queue = new Queue<Worker<R>>();
  return {
    hasTurn: () => true,
    queued: (worker) => queue.push(worker),
    ended: (worker) => crew.retire(worker),
    advance: noop,
    catchUp(): void {
      while (queue.size > 0) {
        const worker = queue.shift();
        crew.emitQueued(worker);
        if (worker.results!.size === 0) crew.resume(worker);
      }
    },
  };
}
