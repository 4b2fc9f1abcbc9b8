import type { Subscriber } from 'rxjs';
import { aSyncFunction, check } from '../../core/arguments/check';
import { checkOptions, type Checks } from '../../core/arguments/options';
import {
  combineChecks,
  type CombineConfig,
  type CombineOptions,
  configureCombine,
} from '../../core/combine/config';
import type { LaneRule, RuleHost } from '../../core/combine/laneRule';
import { createKeyOrder, isBefore, orderChecks, type OrderOptions, type Ranked } from './keyOrder';
import { createSortedHeads, type Head, previousOf, refuseHead, type SortedHeads } from './sortedHeads';
import {
  anOutOfOrder,
  createWatermark,
  type OnLate,
  onLateFor,
  type OutOfOrder,
  type Watermark,
} from './watermark';

export interface MergeSortedOptions<T = unknown, K = unknown> extends OrderOptions<K>, CombineOptions {
  /**
   * What becomes of a value whose key sorts before one already emitted. A function receives it instead of the output.
   * By default an input that is not sorted is an error, and a value that a time limit has made late is emitted.
   */
  outOfOrder?: OutOfOrder<T> | undefined;
}

const checks: Checks<MergeSortedOptions> = {
  ...orderChecks,
  outOfOrder: anOutOfOrder,
  ...combineChecks,
};

const ADVICE = 'sort that input by the same key, or set outOfOrder';

function smallestFirst<T>(
  output: Subscriber<T>,
  host: RuleHost,
  heads: SortedHeads<T>,
  accepts: Watermark<T, Head<T>>,
): LaneRule<T> {
  const { lanes } = host;
  return {
    wake: heads.wake,
    drain(): void {
      for (let first = heads.first(); first; first = heads.first()) {
        if ((lanes.silent > 0 && host.waitsForAny()) || !host.mayEmit()) return;
        const { head, index } = first.lane;
        if (accepts(first, head, index)) output.next(head);
        if (host.isClosed()) return;
        heads.advance(first);
      }
      if (lanes.silent === 0) host.complete();
    },
  };
}

export function configureMerge<T, K>(
  operator: string,
  key: (value: T) => K,
  given: MergeSortedOptions<T, K> | undefined,
): CombineConfig<T, T> {
  check(operator, 'key', key, aSyncFunction);
  const options = checkOptions(operator, given, checks);
  const { outOfOrder } = options;
  return configureCombine(operator, options, (output, host) => {
    const order = createKeyOrder(operator, options);
    const refuse = (late: Head<T>, furthest: Ranked): never =>
      refuseHead(operator, order, late, furthest, ADVICE);
    // Any other value is late only because a time limit skipped its input, and one stall must not end a live merge.
    const refuseIfUnsorted: OnLate<T, Head<T>> = (late) =>
      !isBefore(order, late, previousOf(late)) || refuse(late, previousOf(late));
    const onLate = outOfOrder ? onLateFor(outOfOrder, refuse) : refuseIfUnsorted;
    const heads = createSortedHeads(operator, key, order);
    return smallestFirst(output, host, heads, createWatermark(order, onLate));
  });
}
