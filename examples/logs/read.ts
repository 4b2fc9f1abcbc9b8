import { defer, filter, map, type OperatorFunction, tap } from 'rxjs';
import type { YearOf } from './serverStamps';
import { createTimeReader, type Doubt } from './timestamp';

/** A line, with the time of the entry it belongs to. Equal times keep an entry's lines together in the merge. */
export interface LogLine {
  time: bigint;
  text: string;
  file: string;
  number: number;
}

/** One file that is being read. */
export interface Log {
  file: string;
  yearOf: YearOf;
  /** Hears once of each kind of stamp that may be misread. */
  warn(warning: string): void;
}

export interface Tally {
  entries: number;
  outOfOrder: number;
  /** Blank lines that are not inside an entry. */
  blank: number;
  /** By file, for those whose stamps have no year. */
  years: Map<string, number>;
}

/** The text above the first entry is kept in memory, so there is a limit to it. */
const MOST_LINES_ABOVE = 100_000;

const KNOWN_FORMS =
  '2017-05-16 00:00:00.008, syslog (Jul  1 09:00:55), an error log ([Fri Mar 01 08:00:00 2024]), ' +
  'an access log (::1 - - [01/Mar/2024:10:00:00 +0200]), and JSON with a time';

function noEntry([firstLine, ...others]: string[]): Error {
  const which = others.length < MOST_LINES_ABOVE ? 'no line' : `none of the first ${MOST_LINES_ABOVE} lines`;
  const hint = firstLine.includes('\0') ? '; for UTF-16 with no BOM, pass --encoding' : '';
  const shown = JSON.stringify(firstLine.slice(0, 100));
  return new Error(
    `${which} starts with a timestamp; the first is ${shown}; the known forms are ${KNOWN_FORMS}${hint}`,
  );
}

const WARNINGS = {
  zone: (text: string) => `the zone ${text} has no certain offset, so its times are taken as UTC`,
  stamp: (text: string) => `cannot read the time in ${text}, so such lines do not start an entry`,
};

/** Keeps the lines of a log's entries. What is left out or out of order is counted in `tally`. */
export function entryLines(log: Log, tally: Tally): OperatorFunction<string, LogLine> {
  return (lines$) =>
    defer(() => {
      const doubts = new Map<string, string>();
      let toldDoubts = 0;
      const leadingTime = createTimeReader(doubt, log.yearOf);
      let time: bigint | undefined;
      let latest: bigint | undefined;
      let linesRead = 0;
      const above: string[] = [];
      let blanks: string[] = [];

      function doubt(...[kind, text]: Parameters<Doubt>): void {
        if (!doubts.has(kind)) doubts.set(kind, `line ${linesRead}: ${WARNINGS[kind](JSON.stringify(text))}`);
      }

      /** Only once there is an entry: a file with none gets an error instead. */
      function tellDoubts(): void {
        [...doubts.values()].slice(toldDoubts).forEach((warning) => log.warn(warning));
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
        const number = ++linesRead;
        const stamp = leadingTime(text);
        if (stamp === undefined && text.trim() === '') {
          blanks.push(text);
          return undefined;
        }
        // A blank line belongs to an entry only if more of that entry follows, as within a stack trace.
        if (stamp !== undefined || (time === undefined && above.length === 0)) dropBlanks();
        if (stamp !== undefined) startEntry(stamp);
        const whole = blanks.length > 0 ? [...blanks.splice(0), text].join('\n') : text;
        if (time === undefined) {
          if (above.push(whole) > MOST_LINES_ABOVE) throw noEntry(above);
          return undefined;
        }
        if (doubts.size > toldDoubts) tellDoubts();
        const withAbove = above.length > 0 ? [...above.splice(0), whole].join('\n') : whole;
        return { time, text: withAbove, file: log.file, number };
      }

      function complete(): void {
        dropBlanks();
        if (above.length > 0) throw noEntry(above);
      }

      return lines$.pipe(
        map(read),
        filter((line) => line !== undefined),
        tap({ complete }),
      );
    });
}
