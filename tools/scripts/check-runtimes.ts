// Installs the packed package beside other runtimes and compilers. Runs the manual's programs on each runtime, and
// compiles the typed consumer with each compiler.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { blocksIn } from './blocks';
import { manualPages } from './manual';
import { pack, run } from './run';
import { installFromNpm, installRuntimes } from './runtimes';

const consumer = readFileSync('spec/package/consumer.ts', 'utf8');

/** Before 4.7, TypeScript knows neither `exports` nor `.d.cts`. */
const COMPILERS = [
  {
    alias: 'typescript-oldest',
    from: 'typescript@4.7',
    code: consumer.split('// From TypeScript 5.5 on')[0],
  },
  { alias: 'typescript-newest', from: 'typescript@latest', code: consumer },
];

/** Bun and Deno lay values out in their own way, so every runtime is made to print them as Node does. */
const PRINT_AS_NODE = `import { format as $format } from 'node:util';
console.log = (...values) => void process.stdout.write($format(...values) + '\\n');\n`;

const project = mkdtempSync(join(tmpdir(), 'more-rxjs-'));
const versionOf = (...command: [string, ...string[]]): string | undefined =>
  /\d+\.\d+\.\d+/.exec(run(project, ...command, '--version'))?.[0];

function report(subject: string, checks: (() => void)[]): void {
  const failures = checks.flatMap((check) => {
    try {
      check();
      return [];
    } catch (error) {
      return (error as Error).message;
    }
  });
  console.log(
    [`${subject}: ${checks.length - failures.length} of ${checks.length} pass`, ...failures].join('\n'),
  );
  if (failures.length > 0) process.exitCode = 1;
}

try {
  const tarball = pack(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  const usedByManual = ['rxjs@7', 'papaparse@5', 'csv-parse@6'];
  run(project, 'npm', 'install', '--no-bin-links', tarball, ...usedByManual);

  const programs = blocksIn(manualPages()).filter(({ kind }) => kind === 'program');
  for (const { name, code } of programs) {
    writeFileSync(join(project, `${name}.mjs`), PRINT_AS_NODE + transformSync(code, { loader: 'ts' }).code);
  }
  for (const { name: runtime, binary, args } of installRuntimes(project)) {
    const checks = programs.map(({ name, printed: expected }) => () => {
      const printed = run(project, binary, ...args, `${name}.mjs`);
      if (printed !== expected) throw new Error(`${name} printed\n${printed}instead of\n${expected}`);
    });
    report(`${runtime}, ${versionOf(binary)}`, checks);
  }

  const consumers = ['consumer.mts', 'consumer.cts'];
  const flags = ['--strict', '--noEmit', '--module', 'node16', '--target', 'es2020'];
  for (const { alias, from, code } of COMPILERS) {
    const tsc = join(installFromNpm(project, alias, from), 'bin/tsc');
    for (const file of consumers) writeFileSync(join(project, file), code);
    const compile = (file: string) => () => void run(project, 'node', tsc, ...flags, file);
    report(`TypeScript, ${versionOf('node', tsc)}`, consumers.map(compile));
  }
} finally {
  rmSync(project, { recursive: true });
}
