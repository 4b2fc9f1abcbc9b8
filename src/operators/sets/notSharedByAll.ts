import type { OperatorFunction, Subscriber } from 'rxjs';
import { aCount } from '../../core/arguments/check';
import { checkKeyAndOptions } from '../../core/arguments/keyAndOptions';
import { combineAll } from '../../core/combine/combine';
import { configureCombine } from '../../core/combine/config';
import type { Lane } from '../../core/combine/lane';
import type { LaneRule, RuleHost } from '../../core/combine/laneRule';
import type { BufferOptions } from '../../core/errors/bufferLimit';
import type { Input, ValueOf } from '../../core/inputs/kinds';
import { Queue } from '../../core/structures/queue';

export type NotSharedByAllOptions = BufferOptions;

/** One `Map` cannot pass 2^24 keys, and nearly exhausts a small heap as it doubles on the way there. */
const PAGE_SIZE = 4_194_304;

interface Page<T> {
  /** For each key, the index of the first input not known to have it. */
  readonly lackedBy: Map<unknown, number>;
  /** The first value with each key, in the same order. */
  readonly values: T[];
}

const createPage = <T>(): Page<T> => ({ lackedBy: new Map(), values: [] });

/** Reads the inputs one after another, which puts the distinct values in the order of the result. */
function tally<T>(output: Subscriber<T>, host: RuleHost, keyOf: (value: T) => unknown): LaneRule<T> {
  const unread = new Queue<Lane<T>>();
  const pages = [createPage<T>()];
  let current: Lane<T> | undefined;

  /** Returns whether the key is new. */
  const count = (value: T, index: number): boolean => {
    const key = keyOf(value);
    for (const { lackedBy } of pages) {
      const lacking = lackedBy.get(key);
      if (lacking === index) lackedBy.set(key, index + 1);
      if (lacking !== undefined) return false;
    }
    if (pages[pages.length - 1].values.length === PAGE_SIZE) pages.push(createPage());
    const page = pages[pages.length - 1];
    page.lackedBy.set(key, index === 0 ? 1 : 0);
    page.values.push(value);
    return true;
  };

  const finish = (): void => {
    for (const { lackedBy, values } of pages) {
      let position = 0;
      for (const lacking of lackedBy.values()) {
        if (lacking < host.lanes.added) output.next(values[position]);
        position++;
      }
    }
    host.complete();
  };

  return {
    add: (lane) => unread.push(lane),
    awaited: () => current,
    drain(): void {
      while (!host.isClosed() && current?.state !== 'silent') {
        if (current?.state === 'ready') {
          const isNew = count(current.head, current.index);
          current.advance();
          if (isNew) host.countBuffered(1);
        } else if (unread.size > 0) {
          current = unread.shift();
        } else {
          current = undefined;
          if (host.lanes.sealed) finish();
          return;
        }
      }
    },
  };
}

/**
 * Emits each distinct value that at least one of the source's inputs lacks, once all have completed. Keeps the
 * distinct values, and buffers an Observable until the inputs before it have completed.
 *
 * Nothing is emitted until the source and every input have completed.
 *
 * @param key Returns what tells values apart, equal as in a `Map`. By default the value itself.
 * @param options `maxBuffer` limits what it buffers.
 * @example
 * of([1, 2], [2, 3]).pipe(notSharedByAll()); // 1, 3
 */
export function notSharedByAll<S extends Input<unknown>>(
  key?: (value: ValueOf<S>) => unknown,
  options?: NotSharedByAllOptions,
): OperatorFunction<S, ValueOf<S>>;
export function notSharedByAll<S extends Input<unknown>>(
  options: NotSharedByAllOptions,
): OperatorFunction<S, ValueOf<S>>;
export function notSharedByAll<T>(
  key?: (value: T) => unknown,
  options?: NotSharedByAllOptions,
): OperatorFunction<Input<T>, T>;
export function notSharedByAll<T>(
  first?: ((value: T) => unknown) | NotSharedByAllOptions,
  second?: NotSharedByAllOptions,
): OperatorFunction<Input<T>, T> {
  const operator = 'notSharedByAll';
  const { keyOf, options } = checkKeyAndOptions(operator, first, second, { maxBuffer: aCount });
  return combineAll(configureCombine<T, T>(operator, options, (output, host) => tally(output, host, keyOf)));
}
