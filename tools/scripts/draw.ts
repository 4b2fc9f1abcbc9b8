// Draws every scenario in marbles/, and gives each image in the manual its alt text. With --check, changes nothing,
// and fails if it would have.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import ts from 'typescript';
import { draw } from '../diagrams/draw';
import { narrate } from '../diagrams/narrate';
import { record } from '../diagrams/record';
import type { Scenario } from '../diagrams/scenario';
import { manualPages } from './manual';

const FOLDER = 'docs/diagrams';

/** The source text of each scenario's `call`, so that a label is the very code that ran. */
function callsIn(file: string): string[] {
  const source = ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest, true);
  const calls: string[] = [];
  const visit = (node: ts.Node): void => {
    if (
      ts.isPropertyAssignment(node) &&
      node.name.getText() === 'call' &&
      ts.isArrowFunction(node.initializer)
    ) {
      const { body } = node.initializer;
      const parts = ts.isBlock(body) ? body.statements.filter((part) => !ts.isReturnStatement(part)) : [body];
      calls.push(parts.map((part) => part.getText()).join('\n'));
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return calls;
}

/** The right content of each file; `undefined` for one that should not exist. */
const files = new Map<string, string | undefined>();
const altTexts = new Map<string, string>();

mkdirSync(FOLDER, { recursive: true });
for (const name of readdirSync(FOLDER)) files.set(`${FOLDER}/${name}`, undefined);

for (const file of readdirSync('marbles')) {
  const scenarios: Scenario[] = (await import(`../../marbles/${file}`)).default;
  const calls = callsIn(`marbles/${file}`);
  if (calls.length !== scenarios.length)
    throw new Error(`${file}: each scenario needs its own arrow function as call`);
  scenarios.forEach((scenario, i) => {
    const name = `${basename(file, '.ts')}-${scenario.title.toLowerCase().replace(/\W+/g, '-')}.svg`;
    const trace = record(scenario);
    files.set(`${FOLDER}/${name}`, draw(trace, calls[i], scenario.title));
    altTexts.set(name, `${scenario.title}. ${narrate(trace)}`.replace(/[[\]\\]/g, '\\$&'));
  });
}

const unshown = new Set(altTexts.keys());
for (const page of manualPages()) {
  const text = readFileSync(page, 'utf8').replace(/^!\[.*\]\((.*diagrams\/(.*))\)$/gm, (_, url, name) => {
    if (!altTexts.has(name)) throw new Error(`${page} shows ${name}, which no scenario draws`);
    unshown.delete(name);
    return `![${altTexts.get(name)}](${url})`;
  });
  files.set(page, text);
}

const problems = [...unshown].map((name) => `No page shows ${name}`);
for (const [file, content] of files) {
  if (content === (existsSync(file) ? readFileSync(file, 'utf8') : undefined)) continue;
  if (process.argv.includes('--check')) problems.push(`${file} is stale: run npm run draw`);
  else if (content === undefined) rmSync(file);
  else writeFileSync(file, content);
}
console.log(problems.join('\n') || `${altTexts.size} drawings are up to date`);
process.exitCode = problems.length > 0 ? 1 : 0;
