import { defer, filter, map, noop, type OperatorFunction, tap } from 'rxjs';
import { createTimeReader, type Doubt } from './timestamp';

/** A line, with the time of the entry it belongs to. Equal times keep an entry's lines together in the merge. */
export interface LogLine {
  time: bigint;
  text: string;
}

export interface Tally {
  entries: number;
  outOfOrder: number;
  /** Lines of text above the first entry. */
  heading: number;
  /** Blank lines that are not inside an entry. */
  blank: number;
}

const WARNINGS = {
  zone: (text: string) => `the zone ${text} has no certain offset, so its times are taken as UTC`,
  stamp: (text: string) => `cannot read the time in ${text}, so such lines do not start an entry`,
};

/**
 * Keeps the lines of a log's entries. What is left out or out of order is counted in `tally`. `warn` hears once of each
 * kind of stamp that may be misread.
 */
export function entryLines(
  tally: Tally,
  warn: (warning: string) => void = noop,
): OperatorFunction<string, LogLine> {
  return (lines$) =>
    defer(() => {
      const doubts = new Map<string, string>();
      let toldDoubts = 0;
      const leadingTime = createTimeReader(doubt);
      let time: bigint | undefined;
      let latest: bigint | undefined;
      let lineNumber = 0;
      let hasText = false;
      let blanks: string[] = [];

      function doubt(...[kind, text]: Parameters<Doubt>): void {
        if (!doubts.has(kind))
          doubts.set(kind, `line ${lineNumber}: ${WARNINGS[kind](JSON.stringify(text))}`);
      }

      /** Only once there is an entry: a file with none gets an error instead. */
      function tellDoubts(): void {
        [...doubts.values()].slice(toldDoubts).forEach((warning) => warn(warning));
        toldDoubts = doubts.size;
      }

      function startEntry(stamp: bigint): void {
        time = stamp;
        tally.entries++;
        if (latest !== undefined && stamp < latest) tally.outOfOrder++;
        else latest = stamp;
      }

      function dropBlanks(): void {
        tally.blank += blanks.length;
        blanks = [];
      }

      function read(text: string): LogLine | undefined {
        lineNumber++;
        const stamp = leadingTime(text);
        if (stamp === undefined && text.trim() === '') {
          blanks.push(text);
          return undefined;
        }
        hasText = true;
        // A blank line belongs to an entry only if more of that entry follows, as within a stack trace.
        if (stamp !== undefined || time === undefined) dropBlanks();
        if (stamp !== undefined) startEntry(stamp);
        if (doubts.size > toldDoubts && time !== undefined) tellDoubts();
        if (time !== undefined)
          return { time, text: blanks.length > 0 ? [...blanks.splice(0), text].join('\n') : text };
        tally.heading++;
        return undefined;
      }

      function complete(): void {
        dropBlanks();
        if (time !== undefined || !hasText) return;
        throw new Error(
          'no line starts with a timestamp such as 2017-05-16 00:00:00.008 (for UTF-16 with no BOM, pass --encoding)',
        );
      }

      return lines$.pipe(
        map(read),
        filter((line) => line !== undefined),
        tap({ complete }),
      );
    });
}
