// Installs the sub-packages named on the command line, unless what their lock file asks for is there already.
import { existsSync, statSync } from 'node:fs';
import { run } from './run';

for (const folder of process.argv.slice(2)) {
  const installed = `${folder}/node_modules/.package-lock.json`;
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(`${folder}/package-lock.json`).mtimeMs)
    continue;
  console.log(`Installing ${folder}`);
  run(folder, 'npm', 'ci');
}
