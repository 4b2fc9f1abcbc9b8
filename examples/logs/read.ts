import { leadingTime } from './timestamp';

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

/** The lines of a log's entries. What is left out or out of order is counted in `tally`. */
export async function* entryLines(lines: AsyncIterable<string>, tally: Tally): AsyncGenerator<LogLine> {
  let time: bigint | undefined;
  let latest: bigint | undefined;
  let hasText = false;
  let blanks: string[] = [];

  for await (const text of lines) {
    if (text.trim() === '') {
      blanks.push(text);
      continue;
    }
    hasText = true;
    const stamp = leadingTime(text);
    if (stamp !== undefined) {
      time = stamp;
      tally.entries++;
      if (latest !== undefined && time < latest) tally.outOfOrder++;
      else latest = time;
    }
    // A blank line belongs to an entry only if more of that entry follows, as within a stack trace.
    if (stamp === undefined && time !== undefined) for (const blank of blanks) yield { time, text: blank };
    else tally.blank += blanks.length;
    blanks = [];

    if (time === undefined) tally.heading++;
    else yield { time, text };
  }

  tally.blank += blanks.length;
  if (time === undefined && hasText) {
    throw new Error(
      'no line starts with a timestamp such as 2017-05-16 00:00:00.008 (for UTF-16 with no BOM, pass --encoding)',
    );
  }
}
