import { identity, type OperatorFunction, type Subscriber } from 'rxjs';
import { aCount, aFunction, check, checkOptions } from '../core/check';
import { driveAll } from '../core/driver';
import type { Driver, Strategy } from '../core/strategy';
import type { Input } from '../core/inputs/input';
import type { BufferOptions } from '../core/limit';
import { Queue } from '../core/queue';
import type { Source, ValueOf } from '../core/source';

export type NotSharedByAllOptions = BufferOptions;

/** One `Map` cannot pass 2^24 keys, and nearly exhausts a small heap as it doubles on the way there. */
const PAGE_SIZE = 4_194_304;

interface Page<T> {
  /** For each key, the index of the first input not known to have it. */
  readonly lackedBy: Map<unknown, number>;
  /** The first value with each key, in the same order. */
  readonly values: T[];
}

/** Reads the inputs one after another, which puts the distinct values in the order of the result. */
function tally<T>(output: Subscriber<T>, driver: Driver<T>, keyOf: (value: T) => unknown): Strategy<T> {
  const unread = new Queue<Input<T>>();
  const pages: Page<T>[] = [];
  let current: Input<T> | undefined;
  let inputCount = 0;

  /** Returns whether the key is new. */
  const count = (value: T, index: number): boolean => {
    const key = keyOf(value);
    for (const { lackedBy } of pages) {
      const lacking = lackedBy.get(key);
      if (lacking === index) lackedBy.set(key, index + 1);
      if (lacking !== undefined) return false;
    }
    let page = pages[pages.length - 1];
    if (!page || page.values.length === PAGE_SIZE) pages.push((page = { lackedBy: new Map(), values: [] }));
    page.lackedBy.set(key, index === 0 ? 1 : 0);
    page.values.push(value);
    return true;
  };

  const finish = (): void => {
    for (const { lackedBy, values } of pages) {
      let position = 0;
      for (const lacking of lackedBy.values()) {
        if (lacking < inputCount) output.next(values[position]);
        position++;
      }
    }
    driver.complete();
  };

  return {
    add(input: Input<T>): void {
      inputCount++;
      unread.push(input);
    },
    awaited: () => current,
    step() {
      if (current?.ready) {
        const isNew = count(current.head, current.index);
        current.advance();
        if (isNew) driver.keep();
        return true;
      }
      if (current && !current.done) return;
      current = unread.size > 0 ? unread.shift() : undefined;
      return current ? true : driver.sealed && finish();
    },
  };
}

/**
 * Emits each distinct value that at least one of the source's inputs lacks, once all have ended. Holds the distinct
 * values, and what Observables give before the inputs ahead of them have ended.
 *
 * @example
 * of([1, 2], [2, 3]).pipe(notSharedByAll()); // 1, 3
 */
export function notSharedByAll<S extends Source<unknown>>(
  key?: (value: ValueOf<S>) => unknown,
  options?: NotSharedByAllOptions,
): OperatorFunction<S, ValueOf<S>>;
export function notSharedByAll<S extends Source<unknown>>(
  options: NotSharedByAllOptions,
): OperatorFunction<S, ValueOf<S>>;
export function notSharedByAll<T>(
  key: ((value: T) => unknown) | NotSharedByAllOptions = identity,
  given?: NotSharedByAllOptions,
): OperatorFunction<Source<T>, T> {
  const operator = 'notSharedByAll';
  if (key && typeof key === 'object' && given === undefined) [key, given] = [identity, key];
  check(operator, 'key', key, aFunction);
  const keyOf = key as (value: T) => unknown;
  const options = checkOptions(operator, given, { maxBuffer: aCount });
  return driveAll<T, T>([operator, options, (output, driver) => tally(output, driver, keyOf)]);
}
