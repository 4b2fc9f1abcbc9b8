import type { Subscriber, Subscription } from 'rxjs';
import { reportUnhandled } from '../errors/report';
import { ReentryGuard } from '../reentry/reentryGuard';
import { Queue } from '../structures/queue';
import { SnapshotSet } from '../structures/snapshotSet';

export type Ending = 'complete' | { error: unknown };

/** If one subscriber's teardown throws, the others must still be told. */
function tell(subscriber: Subscriber<never>, ending: Ending): void {
  try {
    if (ending === 'complete') subscriber.complete();
    else subscriber.error(ending.error);
  } catch (error) {
    reportUnhandled(error);
  }
}

/**
 * A subject that keeps its values and its ending for its first subscriber. Later subscribers get only what follows.
 * The caller of `next` must check that `kept` does not grow too long.
 */
export class InnerSubject<T> {
  hadSubscriber = false;
  /** A value has gone out, so a further subscriber would miss it. */
  hasSent = false;
  hasSentEnding = false;
  ending: Ending | undefined = undefined;
  private readonly subscribers = new SnapshotSet<Subscriber<T>>();
  private readonly catchingUp = new ReentryGuard();
  private isBeingHandedOut = false;
  /** The first subscriber has caught up, so no more is kept. */
  private isLive = false;

  constructor(public kept = new Queue<T>()) {}

  get isObserved(): boolean {
    return this.subscribers.size > 0;
  }

  next(value: T): void {
    if (this.isLive) return this.send(value);
    if (this.catchingUp.isRunning) this.catchingUp.queued();
    this.kept.push(value);
  }

  end(ending: Ending | undefined): void {
    this.ending ??= ending;
    if (!this.isLive || !this.ending) return;
    this.hasSentEnding = true;
    const remaining = this.subscribers.snapshot();
    for (const subscriber of remaining) this.subscribers.delete(subscriber);
    for (const subscriber of remaining) if (!subscriber.closed) tell(subscriber, this.ending);
  }

  attach(subscriber: Subscriber<T>): void {
    this.hadSubscriber = true;
    this.subscribers.add(subscriber);
    subscriber.add(() => this.subscribers.delete(subscriber));
    if (!this.isBeingHandedOut) this.catchUp();
  }

  /** Sends nothing until `job` has returned, so that all whom it subscribes get every value. */
  handOut(job: () => void): void {
    this.isBeingHandedOut = true;
    try {
      job();
    } finally {
      this.isBeingHandedOut = false;
      if (this.hadSubscriber) this.catchUp();
    }
  }

  /** Takes away the values that it has not delivered. */
  takeKept(): Queue<T> {
    const { kept } = this;
    this.kept = new Queue();
    return kept;
  }

  /** No further subscriber can come. */
  stopKeeping(): void {
    this.takeKept();
    this.hadSubscriber = this.isLive = true;
  }

  private send(value: T): void {
    this.hasSent = true;
    for (const subscriber of this.subscribers.snapshot()) subscriber.next(value);
  }

  private catchUp(): void {
    if (this.catchingUp.isRunning) return;
    if (!this.isLive) {
      this.catchingUp.enter();
      // What a subscriber leaves behind goes to nobody, as a live value would, unless a retry may still want it.
      while (this.kept.size > 0 && (this.isObserved || typeof this.ending !== 'object')) {
        this.send(this.kept.shift());
      }
      this.isLive = true;
      this.catchingUp.leave();
    }
    this.end(undefined);
  }
}

/** Returns a function that adds a subscriber to `lifetime`, which is unsubscribed when the last of them has left. */
export function refCount(lifetime: Subscription): (subscriber: Subscription) => void {
  let count = 0;
  return (subscriber) => {
    count++;
    subscriber.add(() => {
      count--;
      if (count === 0) lifetime.unsubscribe();
    });
  };
}
