import type { Observer } from 'rxjs';
import type { Pauses } from '../time/countdown';

/** What `poll` gives when no value is at hand. */
export const NOTHING = Symbol();

/** Hears one answer to each `request`: a value, completion or an error. */
export interface ReadObserver<T> extends Observer<T> {
  /**
   * A stream has failed between two requests. An observer may ignore this, since a later request gets the error too.
   */
  broken(error: unknown): void;
  /** What makes a `timeout` on this reading stand still. */
  readonly pauses?: Pauses | undefined;
}

/** Reads an input on demand, one value at a time. */
export interface Reader<T> {
  /** Takes a value that is at hand, which saves a promise. No request may be pending. */
  poll(): T | typeof NOTHING;
  /** Asks for the next value. Only the first request may be answered during this call. No other may be pending. */
  request(): void;
  /** Stops the input, unless it has ended. A pending request is neither answered nor waited for. */
  release(): Promise<void>;
}

export type OpenReader<T> = (observer: ReadObserver<T>) => Reader<T>;
