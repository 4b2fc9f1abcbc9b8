import {
  from,
  type Observable,
  type ObservableInput,
  type Observer,
  type Subscriber,
  Subscription,
} from 'rxjs';
import type { BufferCounter } from '../../core/errors/bufferLimit';
import { reporting, reportUnhandled } from '../../core/errors/report';
import { mayBeWindow } from '../../core/flow/consumer';
import type { Port } from '../../core/flow/port';
import { TurnPort } from '../../core/flow/turnPort';
import { type Input, kindOf } from '../../core/inputs/kinds';
import { discard } from '../../core/readers/open';
import { LinkedList } from '../../core/structures/linkedList';
import { Queue } from '../../core/structures/queue';
import { subscribe } from '../../core/subscription/subscribe';
import type { Job } from './backlog';
import { Worker } from './worker';

/** Decides in what order the results of a pool are emitted, and when a worker is free. */
export interface ResultOrder<R> {
  /** Whether the worker's results may be emitted as they come. */
  hasTurn(worker: Worker<R>): boolean;
  /** The pool has had to queue a result of this worker. */
  queued?(worker: Worker<R>): void;
  /** The worker has completed or failed. */
  ended?(worker: Worker<R>): void;
  /**
   * Emits the queued results whose turn has come, and frees workers. It is never called while a result is being
   * emitted.
   */
  advance(): void;
  /** Emits the results that were pushed from inside the subscriber, while it was handling one of this worker's. */
  catchUp(worker: Worker<R>): void;
}

export type ResultOrderClass = new <R>(pool: WorkerPool<R>) => ResultOrder<R>;

/** What a pool needs from its operator. */
export interface PoolHost<R> {
  readonly output: Subscriber<R>;
  readonly buffered: BufferCounter;
  readonly port: Port;
  project(value: never, index: number): unknown;
  /** Checks what `project` has returned. */
  check(result: unknown): Input<R>;
  /** Reads a result on demand. */
  pull(result: Input<R>): Observable<R>;
  /** A worker has given a result or ended. */
  changed(): void;
  /** The same, for a worker whose promise has resolved. */
  resolved(): void;
  /**
   * The worker's result has completed, though it may not have been emitted yet. This may be called twice for one
   * worker.
   */
  callEnded(worker: Worker<R>): void;
  callFailed(worker: Worker<R>, error: unknown): void;
  freed(job: Job<unknown>): void;
  abort(error: unknown): void;
}

/** The workers of one subscription: it calls `project`, reads what that returns, and emits it. */
export class WorkerPool<R> {
  readonly workers = new LinkedList<Worker<R>>();
  /** How many running workers may need the source to go on. */
  needingSource = 0;
  /** A result is being emitted. Whatever the subscriber does, no worker may be started or freed meanwhile. */
  isEmitting = false;
  /** Further results are dropped. */
  isMuted = false;
  readonly order: ResultOrder<R>;
  private index = 0;

  constructor(
    private readonly host: PoolHost<R>,
    Order: ResultOrderClass,
  ) {
    this.order = new Order(this);
  }

  /** Adds a worker for a job, without starting it. */
  add(job: Job<unknown>): Worker<R> {
    const worker = new Worker<R>(job, this.index++, mayBeWindow(job.value));
    this.workers.push(worker);
    return worker;
  }

  start(worker: Worker<R>): void {
    worker.state = 'running';
    if (worker.needsSource) this.needingSource++;
    try {
      this.callProject(worker);
    } catch (error) {
      this.fail(worker, error);
    }
  }

  /** Marks the workers that have not started as failed, so that they never will. */
  dropWaiting(): void {
    for (const worker of this.workers.toArray()) if (worker.state === 'waiting') worker.state = 'failed';
  }

  /** Counts the jobs under way, and the values and results in the workers that are not counted as buffered. */
  inspect(): { running: number; waiting: number; results: number; streams: Port[] } {
    const counts = { running: 0, waiting: 0, results: 0, streams: [] as Port[] };
    for (const { state, results, unread, isStream, port } of this.workers.toArray()) {
      if (state === 'running' && isStream) counts.streams.push(port!);
      if (state === 'waiting') counts.waiting++;
      if (state === 'running' && unread === undefined) counts.running++;
      counts.results += unread?.length ?? Math.min(results?.size ?? 0, 1);
    }
    return counts;
  }

  /** Emits the oldest of a worker's queued results. */
  emitQueued({ results }: Worker<R>): void {
    if (results!.size > 1) this.host.buffered.size--;
    this.emit(results!.shift());
  }

  /** Lets a worker that had to wait read on. */
  resume(worker: Worker<R>): void {
    const { unread } = worker;
    worker.hasWaited = false;
    worker.unread = undefined;
    if (unread !== undefined) this.follow(worker, from(unread));
    worker.port?.setHolding(false);
  }

  free(worker: Worker<R>): void {
    this.workers.remove(worker);
    this.host.freed(worker.job);
  }

  /** Unsubscribes from every result. */
  unsubscribeAll(): void {
    const all = this.workers.toArray();
    for (const { lifetime } of all) lifetime?.unsubscribe();
    for (const { port } of all) port?.close();
  }

  private callProject(worker: Worker<R>): void {
    const { project } = this.host;
    const result = project(worker.job.value as never, worker.index);
    if (result instanceof Promise) this.await(worker, result);
    else this.read(worker, this.host.check(result));
  }

  /** The usual case. An Observable for each promise would cost more than all the rest. */
  private await(worker: Worker<R>, promise: Promise<R>): void {
    promise.then(
      (result) => {
        // This does what `reporting` does, without allocating a further function for each value.
        try {
          this.accept(worker, result);
          this.end(worker);
          this.host.resolved();
        } catch (error) {
          reportUnhandled(error);
        }
      },
      (error) => reporting(() => this.fail(worker, error))(),
    );
  }

  private read(worker: Worker<R>, result: Input<R>): void {
    const kind = kindOf(result);
    const hasTurn = this.order.hasTurn(worker);
    if (!hasTurn) worker.hasWaited = true;
    if (this.host.output.closed) {
      discard(result);
    } else if (kind === 'iterable' || kind === 'async') {
      worker.isStream = true;
      this.follow(worker, this.host.pull(result), !hasTurn);
    } else if (kind === 'array' && !hasTurn) {
      worker.unread = result as ArrayLike<R>;
      this.host.callEnded(worker);
    } else {
      this.follow(worker, from(result as ObservableInput<R>));
    }
  }

  /** The result's port is beside its consumer's, so that its sources never wait for the consumer that waits for them. */
  private follow(worker: Worker<R>, results$: Observable<R>, mustWait = false): void {
    const { host } = this;
    const port = new TurnPort(host.port.parent);
    port.runner = host.port;
    port.setHolding(mustWait);
    worker.port = port;
    worker.lifetime = new Subscription();
    const observer: Observer<R> = {
      next: (result) => {
        this.accept(worker, result);
        host.changed();
      },
      complete: () => {
        this.end(worker);
        host.changed();
      },
      error: (error) => this.fail(worker, error),
    };
    subscribe(results$, worker.lifetime, observer, port);
  }

  private accept(worker: Worker<R>, result: R): void {
    if (this.isEmitting || !this.order.hasTurn(worker)) return this.queue(worker, result);
    this.emit(result);
    this.order.catchUp(worker);
  }

  private queue(worker: Worker<R>, result: R): void {
    const { buffered } = this.host;
    worker.hasWaited = true;
    worker.results ??= new Queue();
    // A worker's first queued result is bounded by the concurrency, so it does not count against the limit.
    if (worker.results.size > 0) buffered.size++;
    worker.results.push(result);
    this.order.queued?.(worker);
    if (buffered.size > buffered.max) this.host.abort(buffered.error('an earlier result'));
    else worker.port?.setHolding(true);
  }

  private emit(result: R): void {
    const { output } = this.host;
    if (output.closed || this.isMuted) return;
    this.isEmitting = true;
    output.next(result);
    this.isEmitting = false;
  }

  private fail(worker: Worker<R>, error: unknown): void {
    this.host.callFailed(worker, error);
    this.end(worker, 'failed');
    this.host.changed();
  }

  private end(worker: Worker<R>, state: 'completed' | 'failed' = 'completed'): void {
    // RxJS would run the result's finalizers only after this, when the next call has already started.
    worker.lifetime?.unsubscribe();
    worker.state = state;
    if (worker.needsSource) this.needingSource--;
    this.host.callEnded(worker);
    this.order.ended?.(worker);
  }
}
