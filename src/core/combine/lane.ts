import type { Port } from '../flow/port';
import type { WaitGroup } from '../time/deadline';

/**
 * - `silent`: its next value has not come yet.
 * - `ready`: its next value is `head`.
 * - `done`: it has ended, and its last value has been taken.
 */
export type LaneState = 'silent' | 'ready' | 'done';

/** What differs between the kinds of input. */
export interface LaneActions {
  start(): void;
  /** Drops the head. Call this after emitting it, so that nothing is pulled for a subscriber who has just left. */
  advance(): void;
  /** Reads on, if reading had to pause. */
  resume?(): void;
  /** Called once at most, whether or not the lane was started. */
  release(): void;
}

/** A lane, or the outer stream. */
export interface Waitable {
  /** With `maxIdle`: the wait for its present silence. */
  wait?: WaitGroup;
}

/** One of several inputs, as a rule sees it. Queued or pulled, every lane looks the same. */
export interface Lane<T> extends Required<LaneActions>, Waitable {
  readonly index: number;
  /** The input is read on demand. */
  readonly isPulled: boolean;
  /** Its values wait here for a full consumer: it is read on demand, or came through `pull`. */
  readonly canWait: boolean;
  /** The port of an Observable. */
  port: Port | undefined;
  state: LaneState;
  head: T;
}
