import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram, freePort, launch, onPath } from './launch';

export interface Server {
  url: string;
  /** Ends it, and removes its data. */
  stop(): Promise<void>;
}

/** Debian keeps PostgreSQL's programs here, by version, and not on `PATH`. */
const DEBIAN_POSTGRES = '/usr/lib/postgresql';

export async function startRedis(): Promise<Server> {
  const program = findProgram('redis-server', onPath(), 'redis-server', ', or set REDIS_URL');
  const port = await freePort();
  const stop = await launch(program, ['--bind', '127.0.0.1', '--port', String(port), '--save', '']);
  return { url: `redis://127.0.0.1:${port}`, stop };
}

/** `otherwise` ends the message if PostgreSQL is not installed. */
export async function startPostgres(otherwise = ', or set DATABASE_URL'): Promise<Server> {
  const versions = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES).sort().reverse() : [];
  const folders = [...onPath(), ...versions.map((version) => join(DEBIAN_POSTGRES, version, 'bin'))];
  const [initdb, postgres] = ['initdb', 'postgres'].map((name) =>
    findProgram(name, folders, 'postgresql', otherwise),
  );
  // PostgreSQL refuses to run as root.
  const idOf = (flag: string): number => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }));
  const user = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
  const port = await freePort();
  const settings = ['listen_addresses=127.0.0.1', `port=${port}`, 'unix_socket_directories='];

  const prepare = (folder: string): void => {
    if (user) chownSync(folder, user.uid, user.gid);
    const args = ['--username=ingest', '--auth=trust', '--encoding=UTF8', '--no-locale', '--no-sync'];
    execFileSync(initdb, ['-D', folder, ...args], { ...user, cwd: folder, stdio: 'pipe' });
  };
  const args = ['-D', '.', ...settings.flatMap((setting) => ['-c', setting])];
  const stop = await launch(postgres, args, { ...user, prepare });
  return { url: `postgres://ingest@127.0.0.1:${port}/postgres`, stop };
}
