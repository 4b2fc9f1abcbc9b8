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

/** How `partitionOnce` in a pipe hears of the end of its connection. */
export interface ConnectionListener {
  /** The source has completed, or both outputs have come and gone. */
  complete?(): void;
  /** `heard` says whether an output passes the error on, now or when it is subscribed. */
  error(error: unknown, heard: boolean): void;
}

/** One subscription to the source, shared by the two outputs. Output 0 is the one that matches. */
export interface Connection<T> {
  /** It was `left` if all its subscribers went before the source had completed or failed. */
  state: 'running' | 'completed' | 'failed' | 'left';
  readonly outputs: readonly InnerSubject<T>[];
  /** Lasts until the source has failed, or the last subscriber has gone. */
  readonly lifetime: Subscription;
  retain(subscriber: Subscription): void;
  attach(side: number, subscriber: Subscriber<T>): void;
  start(): void;
}

const isDeserted = <T>(output: InnerSubject<T>): boolean => output.hadSubscriber && !output.isObserved();

export function createConnection<T>(
  source: Observable<T>,
  { operator, predicate, options }: PartitionConfig<T>,
  listener?: ConnectionListener,
): Connection<T> {
  const buffered = createBufferCounter(operator, options);
  const pushBack = pushBackLimit(operator, options);
  const { replay } = options;
  const keepsAll = replay === undefined;
  const createOutput = (): InnerSubject<T> =>
    keepsAll ? createInnerSubject<T>(buffered) : createReplaySubject<T>(replay, buffered, pushBack);
  const outputs = [createOutput(), createOutput()];
  const lifetime = new Subscription(() => {
    if (connection.state === 'running') connection.state = 'left';
  });
  let index = 0;

  const overflow = (side: number): Error =>
    keepsAll
      ? buffered.error(
          `a subscriber to the ${side ? 'second' : 'first'} half`,
          '; subscribe to both, or set replay',
        )
      : buffered.error('further subscribers to replay to', '; lower replay');

  const rule: Rule<T> = {
    next(value: T): void {
      const side = predicate(value, index++) ? 0 : 1;
      outputs[side].next(value);
      if (buffered.size > buffered.max) throw overflow(side);
    },
    complete(): void {
      connection.state = 'completed';
      for (const output of outputs) output.complete();
      listener?.complete?.();
    },
    error(error: unknown, fromSource = false): void {
      connection.state = 'failed';
      const isHeardNow = outputs.some((output) => output.isObserved());
      const isHeardLater = fromSource && keepsAll && outputs.some((output) => !output.hadSubscriber);
      for (const output of outputs) output.error(error);
      listener?.error(error, isHeardNow || isHeardLater);
    },
  };

  const connection: Connection<T> = {
    state: 'running',
    outputs,
    lifetime,
    retain: refCount(lifetime),
    attach(side: number, subscriber: Subscriber<T>): void {
      connection.retain(subscriber);
      outputs[side].attach(subscriber);
      subscriber.add(() => {
        if (connection.state === 'running' && outputs.every(isDeserted)) listener?.complete?.();
      });
    },
    start: () => runRule(source, lifetime, pushBack, () => rule),
  };
  return connection;
}
