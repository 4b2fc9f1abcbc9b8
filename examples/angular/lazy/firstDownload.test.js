import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import * as more from 'more-rxjs';

/** The library's operators that a production build has in its first download, and how many it has in all. */
function operatorsOf(build) {
  const { outputs } = JSON.parse(readFileSync(`dist/${build}/stats.json`, 'utf8'));
  const first = new Set(Object.keys(outputs).filter((file) => outputs[file].entryPoint === 'lazy/main.ts'));
  for (const file of first) {
    for (const { path, kind } of outputs[file].imports) if (kind === 'import-statement') first.add(path);
  }
  const within = (files) =>
    files
      .flatMap((file) => Object.entries(outputs[file].inputs))
      .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
      .flatMap(([path]) => /more-rxjs\/dist\/operators\/\w+\/(\w+)\.js$/.exec(path)?.[1] ?? [])
      // A family's folder also has its own logic.
      .filter((name) => name in more);
  return { first: within([...first]), total: within(Object.keys(outputs)).length };
}

test('an operator that is imported by its path is the only one in the first download', () => {
  const { first, total } = operatorsOf('lazy');
  assert.deepEqual(first, ['batchCount']);
  assert.ok(total > 40, `the build has only ${total} operators`);
});

test("through the root, the lazy route's operators come with it", () => {
  const { first, total } = operatorsOf('lazy-root');
  assert.equal(first.length, total);
});
