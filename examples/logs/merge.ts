import { resolve } from 'node:path';
import type { Writable } from 'node:stream';
import { getSystemErrorMap } from 'node:util';
import { batchCount, mergeSorted, readLines } from 'more-rxjs';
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
): Promise<Tally> {
  const tally: Tally = { entries: 0, outOfOrder: 0, heading: 0, blank: 0 };
  // npm runs a script in the package's folder, and tells where the user was.
  const folder = process.env.INIT_CWD ?? '.';

  async function* linesOf(file: string): AsyncGenerator<LogLine> {
    try {
      for await (const line of entryLines(
        readLines(await openLog(resolve(folder, file)), { encoding }),
        tally,
      )) {
        // An Observable's output cannot be slowed down, so a slow reader holds up the inputs instead.
        if (output.writableNeedDrain) await new Promise((drained) => output.once('drain', drained));
        yield line;
      }
    } catch (error) {
      throw new Error(`${file}: ${reasonOf(error as Error)}`, { cause: error });
    }
  }

  await mergeSorted(files.map(linesOf), (line) => line.time, { outOfOrder: 'emit' })
    .pipe(batchCount(Infinity, { maxWeight: 65_536, weight: (line) => line.text.length + 1 }))
    .forEach((lines) => output.write(lines.map((line) => `${line.text}\n`).join('')));
  return tally;
}
