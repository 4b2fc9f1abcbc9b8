// Runs a server from this machine's packages, on loopback and in a temporary folder.
import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

export const onPath = (): string[] => (process.env.PATH ?? '').split(delimiter);

/** `otherwise` ends the message for a program that is missing. */
export function findProgram(name: string, folders: string[], debianPackage: string, otherwise = ''): string {
  const found = folders.map((folder) => join(folder, name)).find(existsSync);
  if (found) return found;
  throw new Error(
    `${name} was not found: install it (on Debian, apt-get install ${debianPackage})${otherwise}`,
  );
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export interface Launch extends Pick<SpawnOptions, 'uid' | 'gid'> {
  /** What it prints when it is ready. */
  ready?: RegExp;
  /** Fills its folder first. */
  prepare?(folder: string): void;
  /** Further variables of its environment. */
  envFor?(folder: string): NodeJS.ProcessEnv;
}

/** Resolves when the server is ready, to a function that ends it and removes its data. */
export async function launch(
  program: string,
  args: string[],
  { ready = /ready to accept connections/i, prepare, envFor, ...user }: Launch = {},
): Promise<() => Promise<void>> {
  const folder = mkdtempSync(join(tmpdir(), 'more-rxjs-server-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  try {
    prepare?.(folder);
    // Detached, so that Ctrl-C reaches the worker while its servers are still there.
    const child = spawn(program, args, {
      ...user,
      cwd: folder,
      env: { ...process.env, ...envFor?.(folder) },
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const exited = once(child, 'exit');
    let log = '';
    await new Promise((started, failed) => {
      for (const output of [child.stdout!, child.stderr!]) {
        output.on('data', (text) => {
          log = log.slice(-2000) + text;
          if (ready.test(log)) started(undefined);
        });
      }
      exited.then(() => failed(new Error(`${program} did not start:\n${log}`)), failed);
    });
    return async () => {
      child.kill('SIGINT');
      await exited;
      remove();
    };
  } catch (error) {
    remove();
    throw error;
  }
}
