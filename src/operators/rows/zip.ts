import type { Subscriber } from 'rxjs';
import { aCount, anything } from '../../core/arguments/check';
import { checkOptions } from '../../core/arguments/options';
import { type CombineConfig, configureCombine } from '../../core/combine/config';
import type { Lane } from '../../core/combine/lane';
import type { LaneRule, RuleHost } from '../../core/combine/laneRule';
import type { BufferOptions } from '../../core/errors/bufferLimit';
import type { ValueOf } from '../../core/inputs/kinds';

export interface ZipLongestOptions<F = undefined> extends BufferOptions {
  /** Stands in for an input that has ended. Default `undefined`. */
  fill?: F | undefined;
}

/** Options that are sure to have a `fill`. With any others, a gap may be `undefined`. */
export type Filling<F> = ZipLongestOptions<F> & { fill: F };

type Tuple<S extends readonly unknown[], F> = { -readonly [I in keyof S]: ValueOf<S[I]> | F };

/**
 * When an overloaded function is assigned to a function type, TypeScript uses `any` for `S`. The result must then be
 * `any` too, or the assignment would fail.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type UnlessAny<S, R> = 0 extends 1 & S ? any : R;

export type Row<S extends readonly unknown[], F> = UnlessAny<S, Tuple<S, F>>;
export type RowWith<T, S extends readonly unknown[], F> = UnlessAny<S, [T | F, ...Tuple<S, F>]>;

function zipper<T>(output: Subscriber<unknown>, host: RuleHost, fill: unknown): LaneRule<T> {
  const { lanes } = host;
  const columns: Lane<T>[] = [];
  return {
    add: (lane) => columns.push(lane),
    drain(): void {
      while (lanes.silent === 0) {
        if (lanes.open.size === 0) return host.complete();
        if (!host.mayEmit()) return;
        output.next(columns.map((lane) => (lane.state === 'ready' ? lane.head : fill)));
        for (const lane of columns) if (lane.state === 'ready') lane.advance();
      }
    },
  };
}

export function configureZip<R>(
  operator: string,
  given: ZipLongestOptions<unknown> | undefined,
): CombineConfig<unknown, R> {
  const options = checkOptions(operator, given, { fill: anything, maxBuffer: aCount });
  return configureCombine(operator, options, (output, host) => zipper(output, host, options.fill));
}
