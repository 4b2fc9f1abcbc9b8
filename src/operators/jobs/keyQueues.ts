import { noop } from 'rxjs';
import type { BufferCounter } from '../../core/errors/bufferLimit';
import { Queue } from '../../core/structures/queue';
import { type Entry, KeyedBacklog, SAME_KEY } from './keyedBacklog';
import type { Worker } from './worker';

/**
 * For `orderedMap` with a key. Its values become workers in the order of the source, which fixes the order of the
 * results. Each worker then waits here until the job before it with the same key is over.
 */
export class KeyQueues<T, R> {
  /** How many of the workers that wait have an Observable as their job. */
  waitingObservables = 0;
  readonly awaited = SAME_KEY;
  /** The keys of the values that have no worker yet. */
  private readonly keys = new Queue<unknown>();
  private readonly queues: KeyedBacklog<Worker<R>>;
  private readonly called = new Map<Worker<R>, Entry<Worker<R>>>();

  /** `buffered` counts the workers that wait. */
  constructor(
    private readonly keyOf: (value: T) => unknown,
    readonly buffered: BufferCounter,
  ) {
    this.queues = new KeyedBacklog({ buffered, dispatch: noop }, () => this.keys.shift());
  }

  /** A value has arrived. Its key is computed now, so that an error from `key` comes at once. */
  note(value: T): void {
    const { keyOf } = this;
    this.keys.push(keyOf(value));
  }

  /** The oldest value that was noted has become this worker. */
  add(worker: Worker<R>): void {
    if (worker.needsSource) this.waitingObservables++;
    this.queues.add(worker);
  }

  hasReady(): boolean {
    return this.queues.hasJob();
  }

  /** The worker that `take` would give. */
  peek(): Worker<R> {
    return this.queues.peek().value;
  }

  /** The oldest worker whose key is free. It has that key until `release`. */
  take(): Worker<R> {
    const entry = this.queues.take();
    if (entry.value.needsSource) this.waitingObservables--;
    this.called.set(entry.value, entry);
    return entry.value;
  }

  release(worker: Worker<R>): void {
    const entry = this.called.get(worker);
    if (this.called.delete(worker)) this.queues.finish(entry!);
  }
}
