import type { Subscriber } from 'rxjs';
import { aCount, aSyncFunction, check } from '../../core/arguments/check';
import { checkOptions, type Checks } from '../../core/arguments/options';
import { type CombineConfig, configureCombine } from '../../core/combine/config';
import type { LaneRule, RuleHost } from '../../core/combine/laneRule';
import type { BufferOptions } from '../../core/errors/bufferLimit';
import type { ValueOf } from '../../core/inputs/kinds';
import {
  createKeyOrder,
  isBefore,
  type KeyOrder,
  orderChecks,
  type OrderOptions,
  type Ranked,
} from './keyOrder';
import { createSortedHeads, type Head, refuseHead } from './sortedHeads';
import { createWatermark } from './watermark';

export interface JoinSortedOptions<K = unknown> extends OrderOptions<K>, BufferOptions {}

/** For each input, an array of its values. */
export type Groups<S extends readonly unknown[]> = { -readonly [I in keyof S]: ValueOf<S[I]>[] };

const checks: Checks<JoinSortedOptions> = { ...orderChecks, maxBuffer: aCount };

/** The values of one key, by input. */
interface Row<T> extends Ranked {
  readonly groups: T[][];
  size: number;
}

function rowsByKey<T>(
  operator: string,
  output: Subscriber<unknown>,
  host: RuleHost,
  keyOf: (value: T) => unknown,
  order: KeyOrder,
): LaneRule<T> {
  const { lanes } = host;
  const heads = createSortedHeads(operator, keyOf, order);
  const accepts = createWatermark<T, Head<T>>(order, (late, furthest) =>
    refuseHead(operator, order, late, furthest, 'sort that input by the same key'),
  );
  let row: Row<T> | undefined;

  const collect = (first: Head<T>): void => {
    const { lane, key, score } = first;
    accepts(first, lane.head, lane.index);
    row ??= { key, score, groups: Array.from({ length: lanes.added }, () => []), size: 0 };
    row.groups[lane.index].push(lane.head);
    row.size++;
    heads.advance(first);
    host.countBuffered(1);
  };

  const emit = ({ groups, size }: Row<T>): void => {
    row = undefined;
    host.countBuffered(-size);
    output.next(groups);
  };

  return {
    wake: heads.wake,
    drain(): void {
      while (lanes.silent === 0 && !host.isClosed()) {
        if (!row && lanes.open.size === 0) return host.complete();
        if (!host.mayEmit()) return;
        const first = heads.first();
        if (row && (!first || isBefore(order, row, first))) emit(row);
        else collect(first!);
      }
    },
  };
}

export function configureJoin<T, K, R>(
  operator: string,
  key: (value: T) => K,
  given: JoinSortedOptions<K> | undefined,
): CombineConfig<T, R> {
  check(operator, 'key', key, aSyncFunction);
  const options = checkOptions(operator, given, checks);
  return configureCombine<T, R>(operator, options, (output, host) =>
    rowsByKey(operator, output, host, key, createKeyOrder(operator, options)),
  );
}
