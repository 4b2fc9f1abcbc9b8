import { parseArgs } from 'node:util';
import { mergeLogs } from './merge';

const USAGE = 'usage: npm start --silent -- [--encoding NAME] a.log b.log ...';

function checkEncoding(encoding: string | undefined): void {
  try {
    new TextDecoder(encoding);
  } catch {
    throw new Error(`--encoding: unknown encoding "${encoding}"; try utf-8, utf-16le or windows-1252`);
  }
}

/** Merged lines go to standard output; the summary, or one line on what went wrong, to standard error. */
export async function runMergeLogs(args: string[]): Promise<void> {
  process.stdout.on('error', ({ code, message }: NodeJS.ErrnoException) => {
    // The reader has had enough, as with `| head`.
    if (code === 'EPIPE') process.exit(0);
    console.error(`cannot write the output: ${message}`);
    process.exit(1);
  });

  try {
    const options = { encoding: { type: 'string' }, help: { type: 'boolean' } } as const;
    const { values, positionals: files } = parseArgs({ args, options, allowPositionals: true });
    if (values.help) return console.log(USAGE);
    if (files.length === 0) throw new Error(USAGE);
    checkEncoding(values.encoding);

    const warn = (warning: string): void => console.error(`warning: ${warning}`);
    const { entries, outOfOrder, heading, blank } = await mergeLogs(
      files,
      values.encoding,
      process.stdout,
      warn,
    );
    const summary = [`files: ${files.length}`, `entries: ${entries}`, `out of order (kept): ${outOfOrder}`];
    if (heading > 0) summary.push(`lines above a first entry (left out): ${heading}`);
    if (blank > 0) summary.push(`blank lines between entries (left out): ${blank}`);
    console.error(summary.join(', '));
  } catch (error) {
    console.error((error as Error).message.split('\n')[0]);
    process.exitCode = 1;
  }
}
