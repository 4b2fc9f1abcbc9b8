import { noop } from 'rxjs';
import type { Port } from '../flow/port';
import type { WaitGroup } from '../time/deadline';

/**
 * - `silent`: its next value has not come yet.
 * - `ready`: its next value is `head`.
 * - `done`: it has ended, and its last value has been taken.
 */
export type LaneState = 'silent' | 'ready' | 'done';

/** What differs between the kinds of input. */
export interface LaneInput {
  /** The port of an Observable. */
  readonly port?: Port;
  start(): void;
  advance(): void;
  /** Reads on, if reading had to pause. */
  resume?(): void;
  /** Called once at most, whether or not the lane was started. */
  release(): void;
}

export const NO_INPUT: LaneInput = { start: noop, advance: noop, release: noop };

/** A lane, or the outer stream. */
export interface Waitable {
  /** With `maxIdle`: the wait for its present silence. */
  wait: WaitGroup | undefined;
}

/** One of several inputs, as a rule sees it. Queued or pulled, every lane looks the same. */
export class Lane<T> implements Waitable {
  state: LaneState = 'silent';
  head = undefined as T;
  wait: WaitGroup | undefined = undefined;
  /** What the rule has noted about it. */
  note: unknown = undefined;
  input = NO_INPUT;
  /** Its neighbours among the lanes that are not done. */
  previous: Lane<T> | undefined = undefined;
  next: Lane<T> | undefined = undefined;

  constructor(
    readonly index: number,
    /** The input is read on demand. */
    readonly isPulled: boolean,
    /** Its values wait here for a full consumer: it is read on demand, or came through `pull`. */
    readonly canWait: boolean,
  ) {}

  /** Drops the head. Call this after emitting it, so that nothing is pulled for a subscriber who has just left. */
  advance(): void {
    this.input.advance();
  }
}
