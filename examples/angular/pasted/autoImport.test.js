// What an editor offers to import, with the setting that the manual gives and without.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';

const pathTo = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const page = readFileSync(pathTo('../../../docs/angular.md'), 'utf8');
const patterns = JSON.parse(/autoImportSpecifierExcludeRegexes": (\[.*\])/.exec(page)[1]);

async function offeredFor(name, autoImportSpecifierExcludeRegexes) {
  const server = spawn(process.execPath, [
    pathTo('../node_modules/typescript/lib/tsserver.js'),
    '--disableAutomaticTypingAcquisition',
  ]);
  const ask = (command, args) => server.stdin.write(`${JSON.stringify({ command, arguments: args })}\n`);
  const file = pathTo('../src/main.ts');
  const preferences = {
    includeCompletionsForModuleExports: true,
    includePackageJsonAutoImports: 'on',
    autoImportSpecifierExcludeRegexes,
  };
  ask('configure', { preferences });
  ask('open', { file, fileContent: `${name};\nexport {};` });
  ask('getCodeFixes', {
    file,
    startLine: 1,
    startOffset: 1,
    endLine: 1,
    endOffset: name.length + 1,
    errorCodes: [2304],
  });
  for await (const line of createInterface(server.stdout)) {
    if (!line.includes('"command":"getCodeFixes"')) continue;
    server.kill();
    const imports = JSON.parse(line).body.filter(({ fixName }) => fixName === 'import');
    return imports.map(({ description }) => /"(.*)"/.exec(description)[1]);
  }
}

test('auto-import offers the root first, and with the setting only the path', async () => {
  assert.equal((await offeredFor('batchCount', []))[0], 'more-rxjs');
  assert.deepEqual(await offeredFor('batchCount', patterns), ['more-rxjs/batchCount']);
});
