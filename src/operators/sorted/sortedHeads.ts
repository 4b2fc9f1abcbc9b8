import { refusePromise } from '../../core/arguments/check';
import type { Lane } from '../../core/combine/lane';
import { OutOfOrderError } from '../../core/errors/errors';
import { Queue } from '../../core/structures/queue';
import { createRankedHeap, type Indexed, isBefore, type KeyOrder, type Ranked, REVERSED } from './keyOrder';

/** A lane, with the key of its head. */
export interface Head<T> extends Indexed {
  readonly lane: Lane<T>;
  /** How many values the lane has had. */
  count: number;
  /** The key of the value before the head. Its score is `NaN` if there was none, so that nothing is before it. */
  previousKey: unknown;
  previousScore: number;
}

/** The ready lanes, in the order of their heads' keys. Between equal keys the earlier lane goes first. */
export interface SortedHeads<T> {
  wake(lane: Lane<T>): void;
  first(): Head<T> | undefined;
  /** Advances the lane of `first`, which must be what `first()` gave last. */
  advance(first: Head<T>): void;
}

export const previousOf = (head: Head<unknown>): Ranked => ({
  key: head.previousKey,
  score: head.previousScore,
});

/** Throws for a head that sorts before `furthest`. */
export function refuseHead(
  operator: string,
  order: KeyOrder,
  head: Head<unknown>,
  furthest: Ranked,
  advice: string,
): never {
  const startsReversed = head.count === 2 && isBefore(order, head, previousOf(head));
  throw new OutOfOrderError(
    operator,
    head.index,
    head.key,
    furthest.key,
    startsReversed ? advice + REVERSED : advice,
  );
}

export function createSortedHeads<T>(
  operator: string,
  keyOf: (value: T) => unknown,
  order: KeyOrder,
): SortedHeads<T> {
  const { scoreOf } = order;
  const heap = createRankedHeap<Head<T>>(order);
  /** Lanes that have woken. They join the heap between values, never while its top is being emitted. */
  const woken = new Queue<Lane<T>>();

  const rank = (head: Head<T>): Head<T> => {
    head.previousKey = head.key;
    head.previousScore = head.score;
    head.key = refusePromise(operator, 'key', keyOf(head.lane.head));
    head.score = scoreOf(head.key, head.index);
    head.count++;
    return head;
  };

  const enter = (lane: Lane<T>): void => {
    const { index } = lane;
    lane.note ??= {
      key: undefined,
      score: NaN,
      index,
      lane,
      count: 0,
      previousKey: undefined,
      previousScore: NaN,
    };
    heap.push(rank(lane.note as Head<T>));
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
      const { lane } = first;
      lane.advance();
      if (lane.state === 'ready') heap.shift(rank(first), first.score);
      else heap.shift();
    },
  };
}
