import { type ChildProcess, spawn, type StdioOptions } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Runs the worker as a process of its own, under a heap of 128 MB. `source` is the folder of its code. */
export function startWorker(
  settings: Record<string, string>,
  stdio: StdioOptions,
  source = 'src',
): ChildProcess {
  return spawn(process.execPath, ['--max-old-space-size=128', '--import', 'tsx', `${source}/main.ts`], {
    cwd: fileURLToPath(new URL('..', import.meta.url)),
    env: { ...process.env, ...settings },
    stdio,
    // So that Ctrl-C reaches it only through its parent, and once.
    detached: true,
  });
}
