import type { Deadline } from '../deadline';
import type { Claim } from '../ledger';
import type { Pacer } from '../pacer';
import type { Limit } from '../limit';

/** One of several inputs, as an operator sees it. At any moment it is ready, done, or else silent. */
export interface Input<T> {
  readonly index: number;
  /** It has a head. */
  ready: boolean;
  /** It has ended, and its last value has been taken. */
  done: boolean;
  head: T;
  /** Drops the head. Call this after emitting it, so that nothing is pulled for a subscriber who has just left. */
  advance: () => void;
  /** Reads on, if it is pulled and there is a reason to. */
  read: () => void;
  /** Called once at most, whether or not the input was started. */
  release: () => void;
}

/** The driver, as its inputs see it. */
export interface Host<T> {
  readonly limit: Limit;
  readonly deadline: Deadline | undefined;
  readonly pacer: Pacer | undefined;
  claimFor(input: Input<T>): Claim;
  /** Nothing more may be read or accepted. */
  readonly stopped: boolean;
  /** Makes a silent input ready, with the head it has been given, or else done. */
  wake(input: Input<T>, done: boolean): void;
  /** Makes a ready input silent, or else done. */
  vacate(input: Input<T>, done: boolean): void;
  drain(): void;
  fail(error: unknown): void;
}
