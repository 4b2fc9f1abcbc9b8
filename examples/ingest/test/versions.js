// Other versions of the worker's code: a release, or the present one with a planted fault.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

function newFolder(t) {
  mkdirSync('.cache', { recursive: true });
  const folder = mkdtempSync('.cache/worker-');
  t.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

function unpack(tree, folder) {
  mkdirSync(folder, { recursive: true });
  execFileSync('tar', ['-x', '-C', folder], {
    input: execFileSync('git', ['archive', tree], { cwd: '../..' }),
  });
}

/** The worker of a commit, on the library of that commit. It needs the git history, and fails with git's message without it. */
export function released(t, commit) {
  const folder = newFolder(t);
  const library = `${folder}/node_modules/more-rxjs`;
  unpack(`${commit}:examples/ingest/src`, folder);
  unpack(`${commit}:src`, library);
  writeFileSync(`${library}/package.json`, JSON.stringify({ type: 'module', exports: './index.ts' }));
  return folder;
}

export function planted(t, file, from, to) {
  const folder = newFolder(t);
  cpSync('src', folder, { recursive: true });
  const code = readFileSync(`src/${file}`, 'utf8');
  assert.ok(code.includes(from), `${file} does not have ${from}`);
  writeFileSync(`${folder}/${file}`, code.replace(from, to));
  return folder;
}
