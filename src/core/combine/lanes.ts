import { LinkedList } from '../structures/linkedList';
import type { Deadline } from '../time/deadline';
import { type Lane, NO_INPUT, type Waitable } from './lane';

/** The lanes of one subscription. Every change of a lane's state goes through here, so the counts are always right. */
export class Lanes<T> {
  /** Those that are not done, in order. */
  readonly open = new LinkedList<Lane<T>>();
  /** How many there have been. */
  added = 0;
  /** How many are silent. An outer stream that has not completed counts as one. */
  silent = 1;
  /** No more will be added. */
  sealed = false;
  readonly outer: Waitable;
  /** How many of those that are not done can wait for a consumer, and one more if the rule itself can. */
  canWait: number;
  private ready = 0;

  /** `idle` times each silence. */
  constructor(
    private readonly idle: Deadline | undefined,
    ruleCanWait = false,
  ) {
    this.canWait = Number(ruleCanWait);
    this.outer = { wait: idle?.join() };
  }

  /** Whether any lane is ready. */
  get hasValue(): boolean {
    return this.ready > 0;
  }

  add(lane: Lane<T>): void {
    this.open.push(lane);
    this.added++;
    if (lane.canWait) this.canWait++;
    this.beginSilence(lane);
    // The outer stream has emitted, so the wait for it starts again.
    this.idle?.leave(this.outer.wait!);
    this.outer.wait = this.idle?.join();
  }

  seal(): void {
    this.sealed = true;
    this.silent--;
    this.idle?.leave(this.outer.wait!);
  }

  /** Ends a lane's silence. The caller then tells the rule. */
  wake(lane: Lane<T>, state: 'ready' | 'done'): void {
    lane.state = state;
    if (state === 'done') this.retire(lane);
    else this.ready++;
    this.silent--;
    this.idle?.leave(lane.wait!);
  }

  /** Removes the head of a ready lane that has no further value. */
  vacate(lane: Lane<T>, state: 'silent' | 'done'): void {
    lane.state = state;
    lane.head = undefined as T;
    this.ready--;
    if (state === 'done') this.retire(lane);
    else this.beginSilence(lane);
  }

  /** A rule may keep a lane that is done, so the lane lets go of its input. */
  private retire(lane: Lane<T>): void {
    this.open.remove(lane);
    if (lane.canWait) this.canWait--;
    lane.input = NO_INPUT;
  }

  private beginSilence(lane: Lane<T>): void {
    this.silent++;
    lane.wait = this.idle?.join();
  }
}
