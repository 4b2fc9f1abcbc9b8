import type { Subscriber, Subscription } from 'rxjs';
import type { Limit } from '../flow/limit';
import { checkInput } from '../inputs/checkInputs';
import type { Input } from '../inputs/kinds';
import { subscribe } from '../inputs/subscribe';
import type { Call } from '../several/call';
import { observe } from '../several/observe';
import { Queue } from '../structures/queue';
import { createValve } from '../valve/createValve';

/**
 * One running call of `project`. It stays a worker until its last result has been emitted. A class, because V8 at times
 * takes longer over an object literal here than over all else that a value costs.
 */
class Worker<R> {
  /** Those that must wait their turn. Most workers never need a queue. */
  results: Queue<R> | undefined = undefined;
  finished = false;
  /** Keeps a pulled result one value ahead until this worker is the first. */
  hold: Subscription | undefined = undefined;
  /** The one that was started after it. */
  next: Worker<R> | undefined = undefined;
}

export interface Workers<J> {
  /** How many there are. */
  busy: number;
  /** A result is being emitted. A subscriber's doings must not start or retire a worker meanwhile. */
  emitting: boolean;
  start(job: J): void;
  /** Emits the results whose turn has come, and lets the workers go that have no more. */
  retire(): void;
}

/** Who the workers work for. */
export interface Employer<J, R> {
  readonly output: Subscriber<R>;
  readonly limit: Limit;
  /** The call by which results that are neither promises nor Observables are read. */
  readonly call: Call<R, R>;
  project(job: J, index: number): unknown;
  /** A worker has given a result or finished. */
  changed(): void;
  fail(error: unknown): void;
}

/** Runs jobs side by side, and emits their results in the order of the jobs. */
export function createWorkers<J, R>({
  output,
  limit,
  call,
  project,
  changed,
  fail,
}: Employer<J, R>): Workers<J> {
  let first: Worker<R> | undefined;
  let last: Worker<R> | undefined;
  let index = 0;

  const emit = (result: R): void => {
    workers.emitting = true;
    if (!output.closed) output.next(result);
    workers.emitting = false;
  };

  // A worker's first waiting result is bounded by the concurrency, so it does not count against the limit.
  const emitWaiting = (worker: Worker<R>): void => {
    while (worker.results?.size) {
      if (worker.results.size > 1) limit.held--;
      emit(worker.results.shift());
    }
  };

  const accept = (worker: Worker<R>, result: R): void => {
    if (worker === first && !workers.emitting) {
      emit(result);
      emitWaiting(worker);
      return;
    }
    worker.results ??= new Queue();
    if (worker.results.size > 0) limit.held++;
    worker.results.push(result);
    if (limit.held > limit.max) fail(limit.error('an earlier result'));
  };

  const finish = (worker: Worker<R>): void => {
    worker.finished = true;
    changed();
  };

  const follow = (worker: Worker<R>, input: Input<R>): void => {
    const valve = worker === first ? undefined : createValve();
    worker.hold = valve?.close();
    subscribe(observe(input, { ...call, options: { valve } }), output, {
      next(result: R): void {
        accept(worker, result);
        changed();
      },
      complete: () => finish(worker),
      error: fail,
    });
  };

  const workers: Workers<J> = {
    busy: 0,
    emitting: false,
    start(job: J): void {
      const worker = new Worker<R>();
      if (first) last!.next = worker;
      else first = worker;
      last = worker;
      workers.busy++;

      const input = project(job, index++);
      if (input instanceof Promise) {
        // The usual case. An Observable for each promise would cost more than all the rest.
        input.then((result: R) => {
          accept(worker, result);
          finish(worker);
        }, fail);
      } else {
        follow(worker, checkInput(call.operator, call.names[0], input));
      }
    },
    retire(): void {
      while (first && !output.closed) {
        emitWaiting(first);
        first.hold?.unsubscribe();
        if (!first.finished) return;
        const { next } = first;
        // Or a worker that has reached the old heap would keep all those after it from being collected young.
        first.next = undefined;
        first = next;
        workers.busy--;
      }
    },
  };
  return workers;
}
