import { aBoolean, aCount, isString, refusePromise } from '../../core/arguments/check';
import type { Checks } from '../../core/arguments/options';
import type { GroupRule } from './groups';

export interface SeparatorOptions {
  /** Whether a separator is dropped (the default), ends its group or starts the next. */
  separator?: 'drop' | 'end' | 'start' | undefined;
  /** `false` leaves out empty groups, which only `'drop'` makes. Default `true`. */
  keepEmpty?: boolean | undefined;
  /** After this many splits the rest is one group. */
  maxSplits?: number | undefined;
}

/** The options with which no separator can be in a group. */
export interface Dropping {
  separator?: 'drop' | undefined;
  maxSplits?: undefined;
}

export const separatorChecks: Checks<SeparatorOptions> = {
  separator: {
    text: "'drop', 'end' or 'start'",
    hasType: isString,
    inRange: (value: string) => value === 'drop' || value === 'end' || value === 'start',
  },
  keepEmpty: aBoolean,
  maxSplits: aCount,
};

/** Cuts at the values that `predicate` marks. */
export function atSeparators<T>(
  operator: string,
  predicate: (value: T, index: number) => boolean,
  { separator = 'drop', keepEmpty = true, maxSplits = Infinity }: SeparatorOptions,
): GroupRule<T> {
  return (add, cut, output) => {
    let index = 0;
    let cuts = 0;
    /** The open group has no values, has some, or has gone early because the source was idle. */
    let group: 'empty' | 'filled' | 'gone' = 'empty';

    const close = (): void => {
      if (group === 'filled' || (group === 'empty' && keepEmpty && separator === 'drop')) cut();
    };

    return {
      next(value: T): void {
        const verdict = cuts < maxSplits && predicate(value, index++);
        if (verdict && refusePromise(operator, 'predicate', verdict)) {
          // A separator that starts the very first group cuts nothing off.
          if (separator !== 'start' || group !== 'empty') cuts++;
          if (separator === 'end') cut(value);
          else close();
          group = 'empty';
          if (separator !== 'start') return;
        }
        group = 'filled';
        add(value);
      },
      idle(): void {
        group = 'gone';
        cut();
      },
      complete(): void {
        close();
        output.complete();
      },
    };
  };
}
