import { Heap } from '../../core/structures/heap';
import type { Backlog, BacklogContext, Job } from './backlog';

export const SAME_KEY = 'a call with the same key';

/** A value that waits in the queue of its key. */
export interface Entry<T> extends Job<T> {
  /** Counts up, so the lowest is the oldest. */
  readonly score: number;
  readonly queue: KeyQueue<T>;
  next: Entry<T> | undefined;
}

/** The values of one key. It exists only while one of them is running or waiting. */
interface KeyQueue<T> {
  readonly key: unknown;
  first: Entry<T> | undefined;
  last: Entry<T> | undefined;
}

/** The values of one key run one after another. Of those that can start, the oldest is next. */
export class KeyedBacklog<T> implements Backlog<T, T> {
  readonly awaited = SAME_KEY;
  private readonly queues = new Map<unknown, KeyQueue<T>>();
  /** The first entry of each key that has no call running. */
  private readonly ready = new Heap<Entry<T>>();
  private readyCount = 0;
  private waitingCount = 0;
  private arrivals = 0;

  constructor(
    private readonly context: Pick<BacklogContext, 'buffered' | 'dispatch'>,
    private readonly keyOf: (value: T) => unknown,
    private readonly readAhead = Infinity,
  ) {}

  add(value: T): void {
    const { keyOf } = this;
    const key = keyOf(value);
    const known = this.queues.get(key);
    if (known) {
      this.join(known, value);
    } else {
      const queue = { key, first: undefined, last: undefined };
      this.queues.set(key, queue);
      this.join(queue, value);
      this.markReady(queue);
    }
    this.context.dispatch();
  }

  hasJob(): boolean {
    return this.readyCount > 0;
  }

  peek(): Entry<T> {
    return this.ready.top!;
  }

  take(): Entry<T> {
    const entry = this.ready.top!;
    this.ready.shift();
    this.readyCount--;
    this.waitingCount--;
    this.context.buffered.size--;
    entry.queue.first = entry.next;
    if (!entry.next) entry.queue.last = undefined;
    return entry;
  }

  finish({ queue }: Entry<T>): void {
    if (queue.first) this.markReady(queue);
    else this.queues.delete(queue.key);
  }

  hasEnough(room: number, needsSource: boolean): boolean {
    if (this.waitingCount - this.readyCount >= this.readAhead) return true;
    return this.readyCount >= room && (!needsSource || this.waitingCount > room);
  }

  protected join(queue: KeyQueue<T>, value: T): void {
    const entry = { value, score: this.arrivals++, queue, next: undefined };
    if (queue.last) queue.last.next = entry;
    else queue.first = entry;
    queue.last = entry;
    this.waitingCount++;
    this.context.buffered.size++;
  }

  private markReady(queue: KeyQueue<T>): void {
    this.ready.push(queue.first!);
    this.readyCount++;
  }
}

/** One value waits for each key. A newer one replaces it, and takes over its place. */
export class LatestBacklog<T> extends KeyedBacklog<T> {
  protected override join(queue: KeyQueue<T>, value: T): void {
    const { first } = queue;
    if (!first) return super.join(queue, value);
    first.value = value;
    if (first.weight !== undefined) first.weight = undefined;
  }
}
