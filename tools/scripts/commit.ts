import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync } from 'node:fs';

/** The last release. What worked on it must go on working. */
export const RELEASE = '5ad95ccb2e211e0820c1bc6debf828748e71a4a5';

/** Unpacks some paths of a commit, and returns the folder that has them. */
export function checkOutSource(commit: string, paths = ['src']): string {
  const root = `.cache/commits/${encodeURIComponent(commit)}`;
  let archive: Buffer;
  try {
    archive = execFileSync('git', ['archive', commit, ...paths], { stdio: 'pipe', maxBuffer: Infinity });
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
