import { resolve } from 'node:path';
import type { Writable } from 'node:stream';
import { getSystemErrorMap } from 'node:util';
import {
  batchMap,
  createValve,
  deferIterable,
  mergeSorted,
  pull,
  splitLines,
  toAsyncIterable,
} from 'more-rxjs';
import { catchError, noop } from 'rxjs';
import { openLog } from './open';
import { entryLines, type LogLine, type Tally } from './read';

function reasonOf({ code, errno, message }: NodeJS.ErrnoException): string {
  const undecodable = /not valid ([\w-]+)/.exec(message);
  if (undecodable) return `not valid ${undecodable[1]}; name its encoding, as in --encoding windows-1252`;
  // zlib has error numbers of its own.
  if (code?.startsWith('Z_')) return `cannot be unpacked: ${message}`;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

/** Writes the entries of sorted log files to `output`, in time order and in constant memory. */
export async function mergeLogs(
  files: string[],
  encoding: string | undefined,
  output: Writable,
  warn: (warning: string) => void = noop,
): Promise<Tally> {
  const tally: Tally = { entries: 0, outOfOrder: 0, heading: 0, blank: 0 };
  // npm runs a script in the package's folder, and tells where the user was.
  const folder = process.env.INIT_CWD ?? '.';

  /** A pipeline with a valve of its own, so that the merge can pull it, a chunk's lines at a time. */
  function linesOf(file: string): AsyncIterable<LogLine> {
    const valve = createValve();
    const bytes = deferIterable<Buffer>(() => openLog(resolve(folder, file)));
    const lines$ = pull(bytes, { valve }).pipe(
      splitLines({ encoding }),
      entryLines(tally, (warning) => warn(`${file}: ${warning}`)),
      catchError((error) => {
        throw new Error(`${file}: ${reasonOf(error)}`, { cause: error });
      }),
    );
    return toAsyncIterable(lines$, { valve });
  }

  const write = (lines: LogLine[]): Promise<void> =>
    new Promise((written, failed) => {
      const text = lines.map((line) => line.text).join('\n');
      output.write(`${text}\n`, (error) => (error ? failed(error) : written()));
    });

  const valve = createValve();
  await mergeSorted(files.map(linesOf), (line) => line.time, { outOfOrder: 'emit', valve })
    .pipe(batchMap(Infinity, write, { maxWeight: 65_536, weight: (line) => line.text.length + 1, valve }))
    .forEach(noop);
  return tally;
}
