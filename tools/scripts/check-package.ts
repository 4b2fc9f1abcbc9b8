// Installs the package outside the checkout, from a tarball and from the last commit and with three package managers, and uses it as a consumer would.
import { deepStrictEqual, strictEqual } from 'node:assert';
import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import * as more from 'more-rxjs';
import { blocksIn } from './blocks';
import { manualPages } from './manual';
import { pack, run } from './run';

const root = process.cwd();
const temporary = mkdtempSync(join(tmpdir(), 'more-rxjs-'));
const functions = Object.keys(more).filter((name) => /^[a-z]/.test(name));

/** It fails unless each path gives the root's function and no other, and an error is of the root's class. */
const PROGRAM = `
  for (const name of ${JSON.stringify(functions)}) {
    assert.deepStrictEqual({ ...(await load('more-rxjs/' + name)) }, { [name]: (await load('more-rxjs'))[name] });
  }
  const [{ of }, { BufferLimitError }, { batchCount }, { splitWhen }] = await Promise.all(
    ['rxjs', 'more-rxjs', 'more-rxjs/batchCount', 'more-rxjs/splitWhen'].map(load),
  );
  const batches = [];
  await of(1, 2, 3).pipe(batchCount(2)).forEach((batch) => batches.push(batch.join()));
  assert.equal(batches.join(' '), '1,2 3');
  await assert.rejects(of(1).pipe(splitWhen(() => false, { maxBuffer: 0 })).forEach(() => {}), BufferLimitError);
`;
const REQUIRING = `const assert = require('node:assert'), load = (name) => require(name);`;

/** It fails unless a consumer of one build pauses a source of the other. */
const BOTH_BUILDS = `
  import assert from 'node:assert';
  import { createRequire } from 'node:module';
  import * as imported from 'more-rxjs';
  import { map, NEVER } from 'rxjs';
  const required = createRequire(import.meta.url)('more-rxjs');
  assert.notEqual(imported.pull, required.pull);
  for (const [{ pull }, { orderedMap }] of [[imported, required], [required, imported]]) {
    let read = 0;
    pull(Array(100).keys()).pipe(map(() => read++), orderedMap(() => NEVER)).subscribe();
    assert.equal(read, 1);
  }
  console.log('ran');
`;

function checkRunning(project: string): void {
  const files = {
    'use.mjs': `import assert from 'node:assert'; const load = (name) => import(name); ${PROGRAM} console.log('ran');`,
    'use.cjs': `${REQUIRING} (async () => { ${PROGRAM} console.log('ran'); })();`,
    'both.mjs': BOTH_BUILDS,
  };
  for (const [file, code] of Object.entries(files)) {
    writeFileSync(join(project, file), code);
    strictEqual(run(project, 'node', file), 'ran\n');
  }
  const test = `${REQUIRING} test('paths', async () => { ${PROGRAM} });`;
  writeFileSync(join(project, 'use.test.js'), test);
  run(project, 'node', join(root, 'node_modules/jest/bin/jest.js'));
}

function checkTypes(project: string): void {
  const paths = functions.map(
    (name) =>
      `import { ${name} } from 'more-rxjs/${name}';\nexport const ${name}Again: typeof more.${name} = ${name};`,
  );
  for (const extension of ['ts', 'mts', 'cts']) {
    copyFileSync('spec/package/consumer.ts', join(project, `consumer.${extension}`));
    writeFileSync(
      join(project, `paths.${extension}`),
      ["import * as more from 'more-rxjs';", ...paths].join('\n'),
    );
  }
  copyFileSync('spec/package/exactOptions.ts', join(project, 'exactOptions.ts'));
  for (const args of [
    '--module node16 consumer.mts consumer.cts paths.mts paths.cts',
    '--module commonjs --moduleResolution node consumer.ts paths.ts',
    '--module esnext --moduleResolution bundler --exactOptionalPropertyTypes exactOptions.ts paths.ts',
  ]) {
    const tsc = join(root, 'node_modules/typescript/bin/tsc');
    run(project, 'node', tsc, '--strict', '--noEmit', '--target', 'es2020', ...args.split(' '));
  }
}

function checkLinks(installed: string): void {
  const dead = manualPages().flatMap((page) =>
    [...readFileSync(join(installed, page), 'utf8').matchAll(/\]\((?!https?:)([\w./-]+)(?:[#?][^)]*)?\)/g)]
      .filter(([, target]) => !existsSync(join(installed, dirname(page), target)))
      .map(([, target]) => `${page}: ${target}`),
  );
  deepStrictEqual(dead, []);
}

function checkFirstExample(project: string): void {
  const { code, printed } = blocksIn(['README.md']).find(({ kind }) => kind === 'program')!;
  writeFileSync(join(project, 'first.mjs'), transformSync(code, { loader: 'ts' }).code);
  strictEqual(run(project, 'node', 'first.mjs'), printed);
}

const managers = join(root, 'tools/managers/node_modules/.bin');
const ADD = {
  npm: ['npm', 'install', '--allow-git=all'],
  // Yarn would keep a tarball of an earlier run.
  yarn: [join(managers, 'yarn'), 'add', '--cache-folder', join(temporary, 'yarn-cache')],
  pnpm: [join(managers, 'pnpm'), 'add'],
} as const;

function installAndUse(manager: keyof typeof ADD, origin: string, specifier: string): void {
  const project = mkdtempSync(join(temporary, manager));
  const [program, ...args] = ADD[manager];
  const { version } = JSON.parse(readFileSync('node_modules/rxjs/package.json', 'utf8'));
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  run(project, program, ...args, specifier, `rxjs@${version}`);
  checkFirstExample(project);
  checkRunning(project);
  checkTypes(project);
  checkLinks(join(project, 'node_modules/more-rxjs'));
  console.log(
    `With ${manager}, from ${origin}: the README's example, the root and ${functions.length} paths work, and the manual has no dead link`,
  );
}

try {
  const tarball = pack(temporary);
  run(root, 'npx', 'publint', 'run', '--strict', tarball);
  run(root, 'npx', 'attw', tarball);
  console.log('publint and Are The Types Wrong are clean');
  const gitUrl = `git+${pathToFileURL(root)}#${run(root, 'git', 'rev-parse', 'HEAD').trim()}`;
  for (const manager of ['npm', 'yarn', 'pnpm'] as const) installAndUse(manager, 'a tarball', tarball);
  for (const manager of ['npm', 'yarn'] as const) installAndUse(manager, 'a git URL', gitUrl);
} finally {
  rmSync(temporary, { recursive: true });
}
