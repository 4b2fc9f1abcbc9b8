import type { Subscriber } from 'rxjs';
import type { BufferCounter, PushBackLimit } from '../../core/errors/bufferLimit';
import { Queue } from '../../core/structures/queue';
import { SnapshotSet } from '../../core/structures/snapshotSet';
import { createInnerSubject, type InnerSubject } from '../../core/subscription/innerSubject';

/** A subject that keeps its last `count` values, and its ending, for every subscriber. */
export function createReplaySubject<T>(
  count: number,
  buffered: BufferCounter,
  pushBack: PushBackLimit,
): InnerSubject<T> {
  const last = new Queue<T>();
  /** One for each subscriber. It keeps what comes while that subscriber is still catching up. */
  const channels = new SnapshotSet<InnerSubject<T>>();
  /**
   * Counts what the channels buffer: replayed values, which `buffered` must not count twice, and values that are
   * pushed back.
   */
  const kept = { size: 0 };
  let ending: ((channel: InnerSubject<T>) => void) | undefined;

  const end = (how: (channel: InnerSubject<T>) => void): void => {
    ending = how;
    channels.snapshot().forEach(how);
  };

  const subject: InnerSubject<T> = {
    hadSubscriber: false,
    isObserved: () => channels.size > 0,
    hasValues: () => last.size > 0,
    next(value: T): void {
      last.push(value);
      if (last.size > count) last.shift();
      else buffered.size++;
      for (const channel of channels.snapshot()) channel.next(value);
      if (kept.size - last.size > pushBack.max) throw pushBack.error();
    },
    complete: () => end((channel) => channel.complete()),
    error: (error) => end((channel) => channel.error(error)),
    attach(subscriber: Subscriber<T>): void {
      const channel = createInnerSubject<T>(kept);
      for (let position = 0; position < last.size; position++) channel.next(last.at(position));
      ending?.(channel);
      subject.hadSubscriber = true;
      channels.add(channel);
      subscriber.add(() => channels.delete(channel));
      channel.attach(subscriber);
    },
  };
  return subject;
}
