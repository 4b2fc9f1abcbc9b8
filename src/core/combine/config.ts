import { aCount, mustBe } from '../arguments/check';
import type { Checks } from '../arguments/options';
import type { BufferOptions } from '../errors/bufferLimit';
import { aScheduler, aTimeLimit, isLimit, type WaitOptions } from '../time/options';
import type { CreateLaneRule } from './laneRule';

export interface SilenceOptions extends WaitOptions {
  /** The most milliseconds to wait for a silent input. It is then skipped until it emits. Set this or `maxWait`. */
  maxIdle?: number | undefined;
}

export type CombineOptions = SilenceOptions & BufferOptions;

/** The options of the operators that can go on without a silent input. */
export const combineChecks: Checks<CombineOptions> = {
  maxWait: aTimeLimit,
  maxIdle: aTimeLimit,
  scheduler: aScheduler,
  maxBuffer: aCount,
};

/** What all subscriptions to one operator with several inputs have in common. */
export interface CombineConfig<T, R> {
  readonly operator: string;
  readonly options: CombineOptions;
  readonly createRule: CreateLaneRule<T, R>;
  /** What an error calls each input, where "input 0" would not do. */
  readonly names: readonly string[];
  /** It reads what a job returned, so `inspectWhen` has no row for it. */
  readonly isResult?: true;
  /** It waits for a full consumer even if it has no pulled input. */
  readonly isAlwaysSource?: true;
}

export function configureCombine<T, R>(
  operator: string,
  options: CombineOptions,
  createRule: CreateLaneRule<T, R>,
  ...names: string[]
): CombineConfig<T, R> {
  if (isLimit(options.maxWait) && isLimit(options.maxIdle)) {
    throw new TypeError(mustBe(operator, 'maxIdle', 'left out when maxWait is set', options.maxIdle));
  }
  return { operator, options, createRule, names };
}
