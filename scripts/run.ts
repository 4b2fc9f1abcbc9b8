import { execFileSync } from 'node:child_process';

/** Runs a program and returns what it printed. If it fails, shows that and throws. */
export function run(cwd: string, program: string, ...args: string[]): string {
  try {
    return execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    const { stdout, stderr } = error as { stdout?: string; stderr?: string };
    console.error(stdout, stderr);
    throw new Error(`Failed: ${program} ${args.join(' ')}`, { cause: error });
  }
}
