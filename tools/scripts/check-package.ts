// Installs the package outside the checkout, from a tarball and from the last commit, and uses it as a consumer would.
import { strictEqual } from 'node:assert';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { run } from './run';

const root = process.cwd();
const temporary = mkdtempSync(join(tmpdir(), 'more-rxjs-'));
const program = 'rxjs.of(1, 2, 3).pipe(more.batchCount(2)).subscribe((batch) => console.log(batch.join()));';

function installAndUse(name: string, specifier: string): void {
  const project = join(temporary, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  run(project, 'npm', 'install', '--allow-git=all', specifier, 'rxjs@7');

  writeFileSync(
    join(project, 'use.mjs'),
    `import * as more from 'more-rxjs'; import * as rxjs from 'rxjs'; ${program}`,
  );
  writeFileSync(
    join(project, 'use.cjs'),
    `const more = require('more-rxjs'), rxjs = require('rxjs'); ${program}`,
  );
  for (const file of ['use.mjs', 'use.cjs']) strictEqual(run(project, 'node', file), '1,2\n3\n');

  const consumers = ['consumer.mts', 'consumer.cts'];
  for (const file of consumers) copyFileSync('spec/package/consumer.ts', join(project, file));
  const flags = ['--strict', '--noEmit', '--module', 'node16', '--target', 'es2020'];
  run(project, 'node', join(root, 'node_modules/typescript/bin/tsc'), ...flags, ...consumers);
  console.log(`From ${name}: runs and type-checks as ESM and as CommonJS`);
}

try {
  const tarball = join(
    temporary,
    run(root, 'npm', 'pack', '--silent', '--pack-destination', temporary).trim(),
  );
  run(root, 'npx', 'publint', 'run', '--strict', tarball);
  run(root, 'npx', 'attw', tarball);
  console.log('publint and Are The Types Wrong are clean');
  installAndUse('tarball', tarball);
  installAndUse('git', `git+${pathToFileURL(root)}#${run(root, 'git', 'rev-parse', 'HEAD').trim()}`);
} finally {
  rmSync(temporary, { recursive: true });
}
