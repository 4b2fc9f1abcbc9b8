import { spawnSync } from 'node:child_process';

/** Runs a program and returns what it printed. If it fails, throws with all that it printed. */
export function run(cwd: string, program: string, ...args: string[]): string {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`Failed: ${program} ${args.join(' ')}\n${stdout}${stderr}`);
  return stdout;
}
