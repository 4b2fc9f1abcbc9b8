import { parseArgs } from 'node:util';
import { linesOf } from './lines';
import type { LogLine, Tally } from './read';
import { createStartCheck } from './years';

function checkEncoding(encoding: string | undefined): void {
  try {
    new TextDecoder(encoding);
  } catch {
    throw new Error(`--encoding: unknown encoding "${encoding}"; try utf-8, utf-16le or windows-1252`);
  }
}

function yearsIn(text: string | undefined, files: string[]): number[] {
  if (text === undefined) return [];
  const years = text.split(',');
  const wrong = years.find((year) => !/^[1-9]\d{3}$/.test(year));
  if (wrong !== undefined) throw new Error(`--year: "${wrong}" is not a year such as 2024`);
  if (years.length > 1 && years.length !== files.length)
    throw new Error(
      `--year: ${years.length} years for ${files.length} files; give one for all, or one for each`,
    );
  return years.map(Number);
}

function summaryOf(files: string[], { entries, outOfOrder, blank, years }: Tally): string {
  const summary = [`files: ${files.length}`, `entries: ${entries}`, `out of order (kept): ${outOfOrder}`];
  if (blank > 0) summary.push(`blank lines between entries (left out): ${blank}`);
  for (const file of files)
    if (years.has(file)) summary.push(`year taken for the start of ${file}: ${years.get(file)}`);
  return summary.join(', ');
}

export function exitIfOutputFails(): void {
  process.stdout.on('error', ({ code, message }: NodeJS.ErrnoException) => {
    // The reader has had enough, as with `| head`.
    if (code === 'EPIPE') process.exit(0);
    console.error(`cannot write the output: ${message}`);
    process.exit(1);
  });
}

/** Runs `job` on the logs that the command line names. A summary, or one line on what went wrong, goes to standard error. */
export async function runOnLogs(
  command: string,
  job: (logs: AsyncIterable<LogLine>[]) => Promise<void>,
): Promise<void> {
  const usage = `usage: ${command} [--encoding NAME] [--year YEAR,...] a.log b.log ...`;
  exitIfOutputFails();

  try {
    const options = {
      encoding: { type: 'string' },
      year: { type: 'string' },
      help: { type: 'boolean' },
    } as const;
    const { values, positionals: files } = parseArgs({ options, allowPositionals: true });
    if (values.help) return console.log(usage);
    if (files.length === 0) throw new Error(usage);
    checkEncoding(values.encoding);

    const warn = (warning: string): void => console.error(`warning: ${warning}`);
    const years = yearsIn(values.year, files);
    const checkStart = years.length === 1 ? createStartCheck() : undefined;
    const reading = { encoding: values.encoding, checkStart, warn };
    const tally: Tally = { entries: 0, outOfOrder: 0, blank: 0, years: new Map() };
    await job(
      files.map((file, index) => linesOf(file, { ...reading, year: years[index] ?? years[0] }, tally)),
    );
    console.error(summaryOf(files, tally));
  } catch (error) {
    console.error((error as Error).message.split('\n')[0]);
    process.exitCode = 1;
  }
}
