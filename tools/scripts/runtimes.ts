// Installs the runtimes that the package is checked on.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { run } from './run';

export interface Runtime {
  name: string;
  binary: string;
  /** What stands between the binary and the file to run. */
  args: string[];
}

const platform = `${process.platform}-${process.arch}`;

/** Installs an npm package in `project` under the name `alias`, and returns its folder. */
export function installFromNpm(project: string, alias: string, spec: string): string {
  run(project, 'npm', 'install', '--no-bin-links', `${alias}@npm:${spec}`);
  return join(project, 'node_modules', alias);
}

/** Node's makers publish no binary on npm, so the copy there serves only where micromamba is missing. */
function installNode(project: string, major: number): Runtime {
  const alias = `node${major}`;
  if (spawnSync('micromamba', ['--version']).status === 0) {
    const folder = join(project, alias);
    const channel = ['--override-channels', '--channel', 'conda-forge'];
    run(project, 'micromamba', 'create', '--yes', '--prefix', folder, ...channel, `nodejs=${major}`);
    return { name: 'Node from conda-forge', binary: join(folder, 'bin/node'), args: [] };
  }
  const spec = `${platform === 'darwin-arm64' ? 'node-bin' : 'node'}-${platform}@${major}`;
  return { name: 'Node from npm', binary: join(installFromNpm(project, alias, spec), 'bin/node'), args: [] };
}

export function installRuntimes(project: string): Runtime[] {
  // The packages `bun` and `deno` pick these in an install script, which npm need not run.
  const bun = `@oven/bun-${platform.replace('arm64', 'aarch64')}@latest`;
  const deno = `@deno/${platform}${process.platform === 'linux' ? '-glibc' : ''}@latest`;
  return [
    ...[18, 22, 24].map((major) => installNode(project, major)),
    { name: 'Bun', binary: join(installFromNpm(project, 'bun', bun), 'bin/bun'), args: [] },
    {
      name: 'Deno',
      binary: join(installFromNpm(project, 'deno', deno), 'deno'),
      args: ['run', '--allow-all'],
    },
  ];
}
