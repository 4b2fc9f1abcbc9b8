import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync } from 'node:fs';

/** Unpacks the `src/` of a commit, and returns the folder that has it. */
export function checkOutSource(commit: string): string {
  const root = `.cache/commits/${encodeURIComponent(commit)}`;
  let archive: Buffer;
  try {
    archive = execFileSync('git', ['archive', commit, 'src'], { stdio: 'pipe', maxBuffer: Infinity });
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: Buffer };
    throw new Error(
      `${commit} is not in this checkout's history, so nothing can be compared with it. ` +
        `Use a full clone, or run git fetch --unshallow. Git said: ${stderr ?? message}`,
      { cause: error },
    );
  }
  rmSync(root, { recursive: true, force: true });
  mkdirSync(root, { recursive: true });
  execFileSync('tar', ['-x', '-C', root], { input: archive });
  return root;
}
