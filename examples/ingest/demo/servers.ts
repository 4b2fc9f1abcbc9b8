import { execFileSync, spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

export interface Server {
  url: string;
  /** Ends it, and removes its data. */
  stop(): Promise<void>;
}

/** Debian keeps PostgreSQL's programs here, by version, and not on `PATH`. */
const DEBIAN_POSTGRES = '/usr/lib/postgresql';

function findProgram(name: string, debianPackage: string, variable: string): string {
  const versions = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES).sort().reverse() : [];
  const folders = [
    ...(process.env.PATH ?? '').split(delimiter),
    ...versions.map((version) => join(DEBIAN_POSTGRES, version, 'bin')),
  ];
  const found = folders.map((folder) => join(folder, name)).find(existsSync);
  if (found) return found;
  throw new Error(
    `${name} was not found: install it (on Debian, apt-get install ${debianPackage}), or set ${variable}`,
  );
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Runs a server on a temporary folder, which `prepare` may fill first, until it prints that it is ready. */
async function launch(
  program: string,
  args: string[],
  user: SpawnOptions = {},
  prepare?: (folder: string) => void,
): Promise<Server['stop']> {
  const folder = mkdtempSync(join(tmpdir(), 'more-rxjs-ingest-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  try {
    prepare?.(folder);
    // Detached, so that Ctrl-C reaches the worker while its servers are still there.
    const child = spawn(program, args, {
      ...user,
      cwd: folder,
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const exited = once(child, 'exit');
    let log = '';
    await new Promise((ready, failed) => {
      for (const output of [child.stdout!, child.stderr!]) {
        output.on('data', (text) => {
          log = (log + text).slice(-2000);
          if (/ready to accept connections/i.test(log)) ready(undefined);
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

export async function startRedis(): Promise<Server> {
  const program = findProgram('redis-server', 'redis-server', 'REDIS_URL');
  const port = await freePort();
  const stop = await launch(program, ['--bind', '127.0.0.1', '--port', String(port), '--save', '']);
  return { url: `redis://127.0.0.1:${port}`, stop };
}

export async function startPostgres(): Promise<Server> {
  const [initdb, postgres] = ['initdb', 'postgres'].map((name) =>
    findProgram(name, 'postgresql', 'DATABASE_URL'),
  );
  // PostgreSQL refuses to run as root.
  const idOf = (flag: string): number => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }));
  const user = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
  const port = await freePort();
  const settings = ['listen_addresses=127.0.0.1', `port=${port}`, 'unix_socket_directories='];

  const stop = await launch(
    postgres,
    ['-D', '.', ...settings.flatMap((setting) => ['-c', setting])],
    user,
    (folder) => {
      if (user) chownSync(folder, user.uid, user.gid);
      const args = [
        '-D',
        folder,
        '--username=ingest',
        '--auth=trust',
        '--encoding=UTF8',
        '--no-locale',
        '--no-sync',
      ];
      execFileSync(initdb, args, { ...user, cwd: folder, stdio: 'pipe' });
    },
  );
  return { url: `postgres://ingest@127.0.0.1:${port}/postgres`, stop };
}
