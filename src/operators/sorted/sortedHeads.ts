import type { Lane } from '../../core/combine/lane';
import { Queue } from '../../core/structures/queue';
import { createRankedHeap, type Indexed, type KeyOrder } from './keyOrder';
import type { Candidate } from './watermark';

/** A ready lane, with the key of its head. */
export interface Head<T> extends Indexed, Candidate {
  readonly lane: Lane<T>;
}

/** The ready lanes, in the order of their heads' keys. Between equal keys the earlier lane goes first. */
export interface SortedHeads<T> {
  wake(lane: Lane<T>): void;
  first(): Head<T> | undefined;
  /** Advances the lane of `first`, which must be what `first()` gave last. */
  advance(first: Head<T>): void;
}

export function createSortedHeads<T>(keyOf: (value: T) => unknown, order: KeyOrder): SortedHeads<T> {
  const { scoreOf } = order;
  const heap = createRankedHeap<Head<T>>(order);
  /** Lanes that have woken. They join the heap between values, never while its top is being emitted. */
  const woken = new Queue<Lane<T>>();

  const rank = (head: Head<T>): Head<T> => {
    head.key = keyOf(head.lane.head);
    head.score = scoreOf(head.key, head.index);
    if (head.firstKeys.length < 2) head.firstKeys.push({ key: head.key, score: head.score });
    return head;
  };

  const enter = (lane: Lane<T>): void => {
    lane.firstKeys ??= [];
    heap.push(rank({ key: undefined, score: NaN, index: lane.index, lane, firstKeys: lane.firstKeys }));
  };

  return {
    wake(lane: Lane<T>): void {
      if (lane.state === 'ready') woken.push(lane);
    },
    first(): Head<T> | undefined {
      while (woken.size > 0) enter(woken.shift());
      return heap.top;
    },
    advance(first: Head<T>): void {
      first.lane.advance();
      if (first.lane.state === 'ready') heap.shift(rank(first), first.score);
      else heap.shift();
    },
  };
}
