import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

/** Only a program that hangs takes this long. */
const TIMEOUT_MS = 600_000;

/** Runs a program and returns what it printed. If it fails, throws with all that it printed. */
export function run(cwd: string, program: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    encoding: 'utf8',
    timeout: TIMEOUT_MS,
  });
  if (status !== 0)
    throw new Error(`Failed: ${program} ${args.join(' ')}\n${stdout}${stderr}`, { cause: error });
  return stdout;
}

/** Packs the library into `folder`, and returns the path of the tarball. */
export const pack = (folder: string): string =>
  join(folder, run('.', 'npm', 'pack', '--silent', '--pack-destination', folder).trim());
