// Checks every `ts` block in the manual, against the built package. A block is one of three kinds:
// - an excerpt, after `<!-- from: path -->`, which must stand in that file (and is compiled and tested there);
// - a signature, starting with `function`, which the export of that name must satisfy;
// - a program, which must compile, run, and print the `text` block that follows it, or else nothing.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { manualPages } from './manual';
import { run } from './run';

const FOLDER = '.cache/docs';
const BLOCK =
  /(?:<!-- from: (\S+) -->\n+)?^```(ts|js|typescript|javascript)\n([^]*?)^```\n(?:\nprints\n\n```text\n([^]*?)^```)?/gm;

/** Without what a formatter may add at another line width. */
const squeezed = (code: string): string => code.replace(/\s+/g, '').replace(/,(?=[)\]}])/g, '');

function signatureCheck(code: string): string {
  const names = [...code.matchAll(/^function (\w+)/gm)].map(([, name]) => name);
  const imports = [...new Set(code.match(/\b([A-Z]\w+Options|Valve|Tagged|OpenContext)\b/g))];
  let declared = 0;
  return [
    "import * as more from 'more-rxjs';",
    `import type { ${imports.join(', ')} } from 'more-rxjs';`,
    "import type { Observable, ObservableInput, OperatorFunction } from 'rxjs';",
    code.replace(/^function \w+/gm, () => `declare function signature${declared++}`),
    ...names.map((name, i) => `more.${name} satisfies typeof signature${i};`),
  ].join('\n');
}

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER, { recursive: true });
const problems: string[] = [];
const sources: string[] = [];
const programs = new Map<string, string>();
let blocks = 0;

for (const page of manualPages()) {
  const text = readFileSync(page, 'utf8');
  for (const { index, 1: origin, 3: code, 4: printed = '' } of text.matchAll(BLOCK)) {
    const name = `${FOLDER}/${page.replace(/\W/g, '-')}-line-${text.slice(0, index).split('\n').length}`;
    blocks++;
    if (origin) {
      if (!squeezed(readFileSync(origin, 'utf8')).includes(squeezed(code)))
        problems.push(`${name} is not in ${origin}`);
      continue;
    }
    const isSignature = code.startsWith('function ');
    writeFileSync(`${name}.mts`, isSignature ? signatureCheck(code) : code);
    sources.push(`${name}.mts`);
    if (!isSignature) programs.set(`${name}.mjs`, printed);
  }
}

run(
  '.',
  'npx',
  'tsc',
  '--strict',
  '--skipLibCheck',
  '--module',
  'node16',
  '--target',
  'es2022',
  '--types',
  'node',
  ...sources,
);
for (const [program, expected] of programs) {
  const printed = run('.', 'node', program);
  if (printed !== expected) problems.push(`${program} printed\n${printed}instead of\n${expected}`);
}

console.log(problems.join('\n') || `${blocks} code blocks are right`);
process.exitCode = problems.length > 0 ? 1 : 0;
