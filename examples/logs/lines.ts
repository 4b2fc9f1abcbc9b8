import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { deferIterable, pull, splitLines, toAsyncIterable } from 'more-rxjs';
import { catchError } from 'rxjs';
import { openLog } from './open';
import { entryLines, type Log, type LogLine, type Tally } from './read';

export interface ReadOptions {
  encoding?: string;
  /** That of the first entry of a syslog file. */
  year?: number;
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
  { encoding, year, warn }: ReadOptions,
  tally: Tally,
): AsyncIterable<LogLine> {
  // npm runs a script in the package's folder, and tells where the user was.
  const path = resolve(process.env.INIT_CWD ?? '.', file);
  const log: Log = {
    file,
    linesRead: 0,
    year,
    changedAt: () => statSync(path).mtimeMs,
    onYear: (taken) => tally.years.set(file, taken),
    warn: (warning) => warn(`${file}: ${warning}`),
  };
  const bytes = deferIterable<Buffer>(() => openLog(path));
  const lines$ = pull(bytes).pipe(
    splitLines({ encoding }),
    entryLines(log, tally),
    catchError((error) => {
      throw new Error(`${file}: ${reasonOf(error)}`, { cause: error });
    }),
  );
  return toAsyncIterable(lines$);
}
