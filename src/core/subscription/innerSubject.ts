import type { Observer, Subscriber, Subscription } from 'rxjs';
import type { BufferCounter } from '../errors/bufferLimit';
import { ReentryGuard } from '../reentry/reentryGuard';
import { Queue } from '../structures/queue';
import { SnapshotSet } from '../structures/snapshotSet';

/**
 * A subject that buffers its values and its ending for its first subscriber. Later subscribers get only what follows.
 * It counts the buffered values, but the caller of `next` must check the limit.
 */
export interface InnerSubject<T> extends Observer<T> {
  /** Whether anyone has ever subscribed. */
  hadSubscriber: boolean;
  /** Whether anyone is subscribed now. */
  isObserved(): boolean;
  /** Whether it has values for a subscriber who is yet to come. */
  hasValues(): boolean;
  attach(subscriber: Subscriber<T>): void;
}

type Ending<T> = (subscriber: Subscriber<T>) => void;

export function createInnerSubject<T>(buffered: Pick<BufferCounter, 'size'>): InnerSubject<T> {
  const kept = new Queue<T>();
  const subscribers = new SnapshotSet<Subscriber<T>>();
  /** The first subscriber has caught up. */
  let isLive = false;
  const catchingUp = new ReentryGuard();
  let ending: Ending<T> | undefined;

  const emit = (value: T): void => {
    for (const subscriber of subscribers.snapshot()) subscriber.next(value);
  };

  const end = (how?: Ending<T>): void => {
    ending ??= how;
    if (!isLive || !ending) return;
    const remaining = subscribers.snapshot();
    for (const subscriber of remaining) subscribers.delete(subscriber);
    for (const subscriber of remaining) if (!subscriber.closed) ending(subscriber);
  };

  const catchUp = (): void => {
    subject.hadSubscriber = true;
    catchingUp.enter();
    while (kept.size > 0) {
      buffered.size--;
      emit(kept.shift());
    }
    isLive = true;
    catchingUp.leave();
  };

  const subject: InnerSubject<T> = {
    hadSubscriber: false,
    isObserved: () => subscribers.size > 0,
    hasValues: () => kept.size > 0,
    next(value: T): void {
      if (isLive) return emit(value);
      if (catchingUp.isRunning) catchingUp.queued();
      kept.push(value);
      buffered.size++;
    },
    complete: () => end((subscriber) => subscriber.complete()),
    error: (error) => end((subscriber) => subscriber.error(error)),
    attach(subscriber: Subscriber<T>): void {
      subscribers.add(subscriber);
      subscriber.add(() => subscribers.delete(subscriber));
      if (!subject.hadSubscriber) catchUp();
      end();
    },
  };
  return subject;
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
