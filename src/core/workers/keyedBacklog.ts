import { createHeap } from '../structures/heap';
import type { Backlog, BacklogContext } from './backlog';

export const SAME_KEY = 'a call with the same key';

/** A value that waits, in the line of its key. */
export interface Entry<T> {
  value: T;
  /** Counts up, so the lowest is the oldest. */
  readonly score: number;
  readonly line: Line<T>;
  next: Entry<T> | undefined;
}

/** The values of one key. It exists only while one of them is running or waiting. */
interface Line<T> {
  readonly key: unknown;
  first: Entry<T> | undefined;
  last: Entry<T> | undefined;
}

/** The values of one key run one after another. Of those that can start, the oldest is next. */
export class KeyedBacklog<T> implements Backlog<T, T> {
  readonly awaited = SAME_KEY;
  private readonly lines = new Map<unknown, Line<T>>();
  /** The first entry of each key that has no call running. */
  private readonly ready = createHeap<Entry<T>>();
  private readyCount = 0;
  private waitingCount = 0;
  private arrivals = 0;

  constructor(
    private readonly context: Pick<BacklogContext, 'limit' | 'dispatch'>,
    private readonly keyOf: (value: T) => unknown,
    private readonly readAhead = Infinity,
  ) {}

  add(value: T): void {
    const { keyOf } = this;
    const key = keyOf(value);
    const known = this.lines.get(key);
    if (known) {
      this.join(known, value);
    } else {
      const line = { key, first: undefined, last: undefined };
      this.lines.set(key, line);
      this.join(line, value);
      this.offer(line);
    }
    this.context.dispatch();
  }

  hasJob(): boolean {
    return this.readyCount > 0;
  }

  take(): Entry<T> {
    const entry = this.ready.top!;
    this.ready.shift();
    this.readyCount--;
    this.waitingCount--;
    this.context.limit.held--;
    entry.line.first = entry.next;
    if (!entry.next) entry.line.last = undefined;
    return entry;
  }

  finish({ line }: Entry<T>): void {
    if (line.first) this.offer(line);
    else this.lines.delete(line.key);
  }

  hasEnough(room: number, needsSource: boolean): boolean {
    if (this.waitingCount - this.readyCount >= this.readAhead) return true;
    return this.readyCount >= room && (!needsSource || this.waitingCount > room);
  }

  protected join(line: Line<T>, value: T): void {
    const entry = { value, score: this.arrivals++, line, next: undefined };
    if (line.last) line.last.next = entry;
    else line.first = entry;
    line.last = entry;
    this.waitingCount++;
    this.context.limit.held++;
  }

  private offer(line: Line<T>): void {
    this.ready.push(line.first!);
    this.readyCount++;
  }
}

/** One value waits for each key. A newer one replaces it, and takes over its place. */
export class LatestBacklog<T> extends KeyedBacklog<T> {
  protected override join(line: Line<T>, value: T): void {
    if (line.first) line.first.value = value;
    else super.join(line, value);
  }
}
