// Checks every block of TypeScript in the manual against the built package: an excerpt must stand in its file, where it
// is compiled and tested, a signature must be true, and a program must compile, run and print what the manual says.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import * as more from 'more-rxjs';
import { blocksIn } from './blocks';
import { manualPages } from './manual';
import { run } from './run';
import { signatureCheck } from './signatures';

const FOLDER = '.cache/docs';

/** Without what a formatter may add at another line width. */
const squeezed = (code: string): string => code.replace(/\s+/g, '').replace(/,(?=[)\]}])/g, '');

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER, { recursive: true });
const blocks = blocksIn([...manualPages(), 'examples/angular/README.md']);
const problems: string[] = [];
const sources: string[] = [];

for (const { name, kind, code, origin } of blocks) {
  if (kind === 'file' || kind === 'excerpt') {
    const source = readFileSync(origin, 'utf8');
    const agrees = kind === 'file' ? source === code : squeezed(source).includes(squeezed(code));
    if (!agrees)
      problems.push(`${name} differs from ${origin}${kind === 'file' ? ': run npm run paste' : ''}`);
  } else if (kind !== 'call') {
    writeFileSync(`${FOLDER}/${name}.mts`, kind === 'signature' ? signatureCheck(code) : code);
    sources.push(`${FOLDER}/${name}.mts`);
  }
}

const signatures = blocks.filter(({ kind }) => kind === 'signature').map(({ code }) => code);
for (const name of Object.keys(more).filter((name) => /^[a-z]/.test(name) && name !== 'default')) {
  if (!signatures.some((code) => new RegExp(`function ${name}\\b`).test(code)))
    problems.push(`No page has the signature of ${name}`);
}

const flags = ['--strict', '--skipLibCheck', '--module', 'node16', '--target', 'es2022', '--types', 'node'];
run('.', 'npx', 'tsc', ...flags, ...sources);
for (const { name, printed: expected } of blocks.filter(({ kind }) => kind === 'program')) {
  const printed = run('.', 'node', `${FOLDER}/${name}.mjs`);
  if (printed !== expected) problems.push(`${name} printed\n${printed}instead of\n${expected}`);
}

console.log(problems.join('\n') || `${blocks.length} code blocks are right`);
process.exitCode = problems.length > 0 ? 1 : 0;
