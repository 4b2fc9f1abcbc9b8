import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { pull, readLines, splitLines, toAsyncIterable } from 'more-rxjs';
import { catchError, defer, switchMap } from 'rxjs';
import { openLog } from './open';
import { entryLines, type LogLine, type Tally } from './read';
import type { YearlessStamp, YearOf } from './serverStamps';
import { createTurnCounter, firstYearOf } from './years';

export interface ReadOptions {
  encoding?: string;
  /** That of the first entry of a syslog file. */
  year?: number;
  /** Hears of that entry, and throws if its year is in doubt. */
  checkStart?(file: string, first: YearlessStamp): void;
  warn(warning: string): void;
}

function reasonOf({ code, errno, message }: NodeJS.ErrnoException): string {
  const undecodable = /not valid ([\w-]+)/.exec(message);
  if (undecodable)
    return `not valid ${undecodable[1]}; name its encoding, as in --encoding windows-1252 or --encoding utf-16le`;
  // zlib has error numbers of its own.
  if (code?.startsWith('Z_')) return `cannot be unpacked: ${message}`;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

/** The lines of a log's entries. As an iterable, it tells a merge of a bad line only after the lines before that. */
export function linesOf(
  file: string,
  { encoding, year, checkStart, warn }: ReadOptions,
  tally: Tally,
): AsyncIterable<LogLine> {
  // npm runs a script in the package's folder, and tells where the user was.
  const path = resolve(process.env.INIT_CWD ?? '.', file);

  /** Without `year`, a syslog file is read twice, which a pipe does not allow. */
  async function firstYear(): Promise<number | undefined> {
    const stats = statSync(path);
    if (year !== undefined || !stats.isFile()) return year;
    return firstYearOf(readLines(openLog(path), { encoding }), stats.mtimeMs);
  }

  function yearsFrom(first: number | undefined): YearOf {
    const turnsUpTo = createTurnCounter();
    return (stamp) => {
      if (first === undefined) throw new Error('its stamps have no year, and it has no date; pass --year');
      if (!tally.years.has(file)) {
        checkStart?.(file, stamp);
        tally.years.set(file, first);
      }
      return first + turnsUpTo(stamp);
    };
  }

  const lines$ = defer(firstYear).pipe(
    switchMap((first) =>
      pull(openLog(path)).pipe(
        splitLines({ encoding }),
        entryLines({ file, yearOf: yearsFrom(first), warn: (text) => warn(`${file}: ${text}`) }, tally),
      ),
    ),
    catchError((error) => {
      throw new Error(`${file}: ${reasonOf(error)}`, { cause: error });
    }),
  );
  return toAsyncIterable(lines$);
}
