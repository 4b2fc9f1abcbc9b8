// Classes, since their methods run for every value and V8 inlines those more readily than closures.
import { Queue } from '../../core/structures/queue';
import type { Worker } from './worker';
import type { ResultOrder, WorkerPool } from './workerPool';

/** Results come in the order of the calls. A worker is free when its last result has been emitted. */
export class InOrder<R> implements ResultOrder<R> {
  constructor(private readonly pool: WorkerPool<R>) {}

  hasTurn(worker: Worker<R>): boolean {
    return worker === this.pool.workers.first && !worker.results?.size;
  }

  advance(): void {
    const { pool } = this;
    for (let first = pool.workers.first; first; first = pool.workers.first) {
      if (first.hasWaited) this.catchUp(first);
      if (first.state === 'running' || first.state === 'waiting') return;
      // Later results are dropped, so that the last one emitted is a safe point to resume from.
      if (first.state === 'failed') pool.isMuted = true;
      pool.free(first);
    }
  }

  catchUp(worker: Worker<R>): void {
    while (worker.results?.size) this.pool.emitQueued(worker);
    this.pool.resume(worker);
  }
}

/** Results come as they are ready. A worker is free when its result has ended. */
export class AsReady<R> implements ResultOrder<R> {
  /** The worker of each queued result. */
  private readonly queue = new Queue<Worker<R>>();

  constructor(private readonly pool: WorkerPool<R>) {}

  hasTurn(): boolean {
    return true;
  }

  queued(worker: Worker<R>): void {
    this.queue.push(worker);
  }

  ended(worker: Worker<R>): void {
    this.pool.free(worker);
  }

  advance(): void {
    // No result ever waits for another worker.
  }

  catchUp(): void {
    while (this.queue.size > 0) {
      const worker = this.queue.shift();
      this.pool.emitQueued(worker);
      if (worker.results!.size === 0) this.pool.resume(worker);
    }
  }
}
