import { type Observable, type Subscriber, Subscription } from 'rxjs';
import type { Predicate } from '../../core/arguments/types';
import { type BufferOptions, createBufferCounter, pushBackLimit } from '../../core/errors/bufferLimit';
import { createInnerSubject, type InnerSubject, refCount } from '../../core/subscription/innerSubject';
import { type Rule, runRule } from '../../core/subscription/runRule';
import { createReplaySubject } from './replaySubject';

export interface PartitionOptions extends BufferOptions {
  /**
   * Each output replays its last so many values to every subscriber, as `shareReplay` does. By default it buffers all
   * its values, for its first subscriber only.
   */
  replay?: number | undefined;
}

/** How to partition a source. */
export interface PartitionConfig<T> {
  readonly operator: string;
  readonly predicate: Predicate<T>;
  readonly options: PartitionOptions;
}

/** How `partitionOnce` in a pipe hears of the end of its run. */
export interface RunListener {
  /** The source has completed, or both halves have come and gone. */
  complete?(): void;
  /** `heard` says whether a half passes the error on, now or when it is subscribed. */
  error(error: unknown, heard: boolean): void;
}

/** One subscription to the source, shared by the two halves. Half 0 is the one that matches. */
export interface SharedRun<T> {
  /** It was `left` if all its subscribers went before the source had completed or failed. */
  state: 'running' | 'completed' | 'failed' | 'left';
  readonly halves: readonly InnerSubject<T>[];
  /** Lasts until the source has failed, or the last subscriber has gone. */
  readonly lifetime: Subscription;
  retain(subscriber: Subscription): void;
  attach(half: number, subscriber: Subscriber<T>): void;
  start(): void;
}

export function createSharedRun<T>(
  source: Observable<T>,
  { operator, predicate, options }: PartitionConfig<T>,
  listener?: RunListener,
): SharedRun<T> {
  const buffered = createBufferCounter(operator, options);
  const pushBack = pushBackLimit(operator, options);
  const { replay } = options;
  const keepsAll = replay === undefined;
  const halves = [0, 1].map(() =>
    keepsAll ? createInnerSubject<T>(buffered) : createReplaySubject<T>(replay, buffered, pushBack),
  );
  const lifetime = new Subscription(() => {
    if (run.state === 'running') run.state = 'left';
  });
  let index = 0;

  const overflow = (half: number): Error =>
    keepsAll
      ? buffered.error(
          `a subscriber to the ${half ? 'second' : 'first'} half`,
          '; subscribe to both, or set replay',
        )
      : buffered.error('further subscribers to replay to', '; lower replay');

  const rule: Rule<T> = {
    next(value: T): void {
      const half = predicate(value, index++) ? 0 : 1;
      halves[half].next(value);
      if (buffered.size > buffered.max) throw overflow(half);
    },
    complete(): void {
      run.state = 'completed';
      for (const half of halves) half.complete();
      listener?.complete?.();
    },
    error(error: unknown, fromSource?: boolean): void {
      run.state = 'failed';
      const heard = halves.some(({ hadSubscriber, isObserved }) =>
        hadSubscriber || !keepsAll ? isObserved() : fromSource,
      );
      for (const half of halves) half.error(error);
      listener?.error(error, heard);
    },
  };

  const run: SharedRun<T> = {
    state: 'running',
    halves,
    lifetime,
    retain: refCount(lifetime),
    attach(half: number, subscriber: Subscriber<T>): void {
      run.retain(subscriber);
      halves[half].attach(subscriber);
      subscriber.add(() => {
        const deserted = halves.every(({ hadSubscriber, isObserved }) => hadSubscriber && !isObserved());
        if (deserted && run.state === 'running') listener?.complete?.();
      });
    },
    start: () => runRule(source, lifetime, pushBack, () => rule),
  };
  return run;
}
