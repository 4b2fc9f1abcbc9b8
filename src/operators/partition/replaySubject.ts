import type { Subscriber } from 'rxjs';
import type { PushBackLimit } from '../../core/errors/bufferLimit';
import { Queue } from '../../core/structures/queue';
import { SnapshotSet } from '../../core/structures/snapshotSet';
import { type Ending, InnerSubject } from '../../core/subscription/innerSubject';

/** A subject that keeps its last `count` values, and its ending, for every subscriber. */
export class ReplaySubject<T> {
  hadSubscriber = false;
  kept = new Queue<T>();
  /** One for each subscriber. It keeps what is pushed back while that subscriber is still catching up. */
  private readonly channels = new SnapshotSet<InnerSubject<T>>();
  private ending: Ending | undefined = undefined;

  constructor(
    private count: number,
    private readonly pushBack: PushBackLimit,
  ) {}

  get isObserved(): boolean {
    return this.channels.size > 0;
  }

  next(value: T): void {
    const { kept, pushBack } = this;
    kept.push(value);
    if (kept.size > this.count) kept.shift();
    for (const channel of this.channels.snapshot()) {
      channel.next(value);
      if (channel.kept.size - kept.size > pushBack.max) throw pushBack.error();
    }
  }

  end(ending: Ending): void {
    this.ending = ending;
    for (const channel of this.channels.snapshot()) channel.end(ending);
  }

  attach(subscriber: Subscriber<T>): void {
    const channel = new InnerSubject<T>();
    for (let position = 0; position < this.kept.size; position++) channel.next(this.kept.at(position));
    channel.end(this.ending);
    this.hadSubscriber = true;
    this.channels.add(channel);
    subscriber.add(() => this.channels.delete(channel));
    channel.attach(subscriber);
  }

  /** No further subscriber can come. */
  stopKeeping(): void {
    this.kept = new Queue();
    this.count = 0;
  }
}
