import type { Subscription } from 'rxjs';
import type { BufferCounter } from '../../core/errors/bufferLimit';
import { Queue } from '../../core/structures/queue';
import type { Run } from '../../core/subscription/runRule';
import type { Pauses } from '../../core/time/countdown';

/** The argument of one call of `project`. A class, for the same reason as `Worker`. */
export class Job<V> {
  /** Set by a rate with a `weight`, once it has weighed the value. */
  declare weight?: number;

  constructor(public value: V) {}
}

/** Turns a source's values into jobs, and decides which is next. It counts the values that wait as buffered. */
export interface Backlog<T, V> {
  /** Subscribing to the source has returned. */
  readonly start?: () => void;
  add(value: T): void;
  /** Whether a job may start. */
  hasJob(): boolean;
  /** The job that `take` would give. There must be one. */
  peek(): Job<V>;
  take(): Job<V>;
  /** The call of a job that it gave is over. */
  finish?(job: Job<V>): void;
  /** No more will be added, so all that waits may start. */
  flush?(): void;
  /**
   * Whether to pause the source. `room` is the number of free workers plus the prefetch. `needsSource` says that a
   * running job may be reading from the source, as through a window. It then goes on unless a value is
   * waiting.
   */
  hasEnough(room: number, needsSource: boolean): boolean;
  /** What the values wait for, if not for a worker. For the error past `maxBuffer`. */
  readonly awaited?: string;
}

/** What a backlog is given. It calls `dispatch` whenever a job may have become ready. */
export interface BacklogContext {
  readonly buffered: BufferCounter;
  readonly lifetime: Subscription;
  readonly pauses: Pauses;
  readonly run: Run;
  dispatch(): void;
}

/** Every value is a job, first come first served. */
export class ValueBacklog<T> implements Backlog<T, T> {
  private readonly values = new Queue<T>();
  /** The job of the first value, once that has been looked at. */
  private first: Job<T> | undefined = undefined;

  constructor(private readonly context: BacklogContext) {}

  add(value: T): void {
    this.context.buffered.size++;
    this.values.push(value);
    this.context.dispatch();
  }

  hasJob(): boolean {
    return this.values.size > 0;
  }

  peek(): Job<T> {
    this.first ??= new Job(this.values.at(0));
    return this.first;
  }

  take(): Job<T> {
    const job = this.first ?? new Job(this.values.at(0));
    this.first = undefined;
    this.values.shift();
    this.context.buffered.size--;
    return job;
  }

  /**
   * No value is asked for before there is room for it, so that a merge upstream chooses the next value as late as
   * possible.
   */
  hasEnough(room: number, needsSource: boolean): boolean {
    return this.values.size >= room + (needsSource ? 1 : 0);
  }
}
