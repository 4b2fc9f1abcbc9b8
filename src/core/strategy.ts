import type { Subscriber } from 'rxjs';
import type { Host, Input } from './inputs/input';
import type { Ledger } from './ledger';
import type { BufferOptions } from './limit';
import type { WaitOptions } from './wait';

/** One subscription to an operator with several inputs, as its strategy sees it. */
export interface Driver<T> extends Pick<Host<T>, 'deadline' | 'stopped'> {
  /** The same as the output's `closed`, and quicker to read: subscribers come in too many shapes. */
  readonly closed: boolean;
  /** The inputs that are not done. */
  readonly inputs: ReadonlySet<Input<T>>;
  /** No more inputs will be added. */
  readonly sealed: boolean;
  /** How many inputs are silent. An open outer stream counts as one. */
  readonly silent: number;
  /** Counts a value that the strategy keeps for itself against `maxBuffer`. */
  keep(): void;
  complete(): void;
}

/** What an operator with several inputs does. */
export interface Strategy<T> {
  /** An input was added. It is still silent, and a step may be under way. */
  add?: (input: Input<T>) => void;
  /** A silent input became ready or done. A step may be under way. */
  wake?: (input: Input<T>) => void;
  /** Emits what it can, or some of it and returns true to be called again. */
  step: () => boolean | void;
  /** The input that holds things up, if that may not be the first silent one. */
  awaited?: () => Input<T> | undefined;
}

/** All that sets one operator apart from another. */
export type Plan<T, R> = [
  operator: string,
  options: BufferOptions & WaitOptions,
  createStrategy: (output: Subscriber<R>, driver: Driver<T>) => Strategy<T>,
  ledger?: Ledger,
];
