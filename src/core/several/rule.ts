import type { Subscriber } from 'rxjs';
import type { Deadline } from '../flow/deadline';
import type { Limit } from '../flow/limit';
import type { Claim } from '../inputs/ledger';
import type { Port } from '../valve/port';
import type { Valve } from '../valve/valve';
import type { Lane, Waitable } from './lane';
import type { Lanes } from './lanes';

/**
 * | Phase     | Inputs are read | Values are emitted            | It lasts until                      |
 * | --------- | --------------- | ----------------------------- | ----------------------------------- |
 * | `opening` | yes             | only past `PATIENCE`          | the last listed input is subscribed |
 * | `running` | yes             | yes                           | an error, completion or leaving     |
 * | `failing` | no              | those whose place was certain | they have gone, and the error too   |
 * | `closed`  | no              | no                            | for good: all has been released     |
 *
 * In any phase, a closed valve lets no value go, and keeps pulled inputs one value ahead.
 */
export type Phase = 'opening' | 'running' | 'failing' | 'closed';

/** One subscription to an operator with several inputs. It says when to read, when to emit, and how to end. */
export interface Combiner<T> {
  /** Quicker to read than the output's `closed`: subscribers come in too many shapes. */
  phase: Phase;
  readonly lanes: Lanes<T>;
  readonly valve: Valve | undefined;
  readonly port: Port | undefined;
  /** Set once, as soon as the combiner exists. */
  rule: LaneRule<T>;
  readonly limit: Limit;
  /** With `maxWait`, it times the held values. */
  readonly deadline: Deadline | undefined;
  mayRead(): boolean;
  /** Whether a pulled lane that may be read is to be asked for a value now. */
  wants(lane: Lane<T>): boolean;
  /** A rule asks this before every value. */
  mayEmit(): boolean;
  /** Whether a silent lane, or the outer stream, holds things up. With `maxWait` or `maxIdle` it may not. */
  waitsFor(silent: Waitable): boolean;
  /** Whether any does. */
  waitsForAny(): boolean;
  /** Lets the rule emit. Call this whenever something has changed. */
  drain(): void;
  /** Values whose place was already certain still go first, but nothing more is read. The first error wins. */
  fail(error: unknown): void;
  complete(): void;
  /** The error for holding more than `maxBuffer` allows. */
  overflow(): Error;
  claimFor(lane: Lane<T>): Claim;
}

/** What an operator with several inputs does. */
export interface LaneRule<T> {
  /** A lane was added. It is still silent, and `drain` may be under way. */
  add?(lane: Lane<T>): void;
  /** A silent lane became ready or done. `drain` may be under way. */
  wake?(lane: Lane<T>): void;
  /** Emits all that it can. It never runs inside itself. */
  drain(): void;
  /** The lane that holds things up, if that may not be the first silent one. */
  awaited?(): Lane<T> | undefined;
}

export type CreateLaneRule<T, R> = (output: Subscriber<R>, combiner: Combiner<T>) => LaneRule<T>;

/** Counts a value that a rule keeps for itself against `maxBuffer`. */
export function keep<T>({ limit, overflow }: Combiner<T>): void {
  limit.held++;
  if (limit.held > limit.max) throw overflow();
}
