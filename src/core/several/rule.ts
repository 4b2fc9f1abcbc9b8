import type { Subscriber } from 'rxjs';
import type { BufferOptions } from '../flow/limit';
import type { WaitOptions } from '../flow/wait';
import { createLedger, type Ledger } from '../inputs/ledger';
import type { Combiner } from './combiner';
import type { Lane } from './lane';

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

export type CombineOptions = BufferOptions & WaitOptions;

/** One call of an operator with several inputs: all that its subscriptions have in common. */
export interface Call<T, R> {
  readonly operator: string;
  readonly options: CombineOptions;
  readonly createRule: CreateLaneRule<T, R>;
  /** What an error calls each input, where "input 0" would not do. */
  readonly names: readonly string[];
  readonly ledger: Ledger;
}

export function defineCall<T, R>(
  operator: string,
  options: CombineOptions,
  createRule: CreateLaneRule<T, R>,
  names: readonly string[] = [],
): Call<T, R> {
  return { operator, options, createRule, names, ledger: createLedger(operator) };
}
