import type { Subscriber } from 'rxjs';
import type { Lane } from './lane';
import type { Lanes } from './lanes';

/** All that a rule may know of, and ask of, the subscription that runs it. */
export interface RuleHost {
  readonly lanes: Readonly<Pick<Lanes<unknown>, 'added' | 'open' | 'silent' | 'sealed'>>;
  /** The output has ended, or was unsubscribed. */
  isClosed(): boolean;
  /** It is not closed, and no input has failed. */
  mayRead(): boolean;
  /** Ask this before every value. After `false`, `drain` is called again when the rule may go on. */
  mayEmit(): boolean;
  /** Whether to wait for a silent lane or, if none is given, the outer stream. Past a time limit the rule need not. */
  waitsFor(lane?: Lane<unknown>): boolean;
  /** Whether the rule must wait for any of them. */
  waitsForAny(): boolean;
  /** Counts values that the rule has begun (1) or ceased (negative) to buffer itself. Throws past `maxBuffer`. */
  countBuffered(change: number): void;
  /** Completes the output, unless an input has failed. */
  complete(): void;
}

/** What an operator with several inputs does. */
export interface LaneRule<T> {
  /** A lane was added. It is still silent, and `drain` may be under way. */
  add?(lane: Lane<T>): void;
  /** A silent lane became ready or done. `drain` may be under way. */
  wake?(lane: Lane<T>): void;
  /** Emits all that it can. It never runs inside itself. */
  drain(): void;
  /** The lane that it is waiting for. Without this method, that is the first silent lane. */
  awaited?(): Lane<T> | undefined;
}

export type CreateLaneRule<T, R> = (output: Subscriber<R>, host: RuleHost) => LaneRule<T>;
