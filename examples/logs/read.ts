import { defer, filter, map, type OperatorFunction, tap } from 'rxjs';
import { createTimeReader } from './timestamp';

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

/** Keeps the lines of a log's entries. What is left out or out of order is counted in `tally`. */
export function entryLines(tally: Tally): OperatorFunction<string, LogLine> {
  return (lines$) =>
    defer(() => {
      const leadingTime = createTimeReader();
      let time: bigint | undefined;
      let latest: bigint | undefined;
      let hasText = false;
      let blanks: string[] = [];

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
        const stamp = leadingTime(text);
        if (stamp === undefined && text.trim() === '') {
          blanks.push(text);
          return undefined;
        }
        hasText = true;
        // A blank line belongs to an entry only if more of that entry follows, as within a stack trace.
        if (stamp !== undefined || time === undefined) dropBlanks();
        if (stamp !== undefined) startEntry(stamp);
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
