// What importing the built package adds to a minified, gzipped bundle, RxJS left out. A size may be 10% off what the
// manual says: the guard is for an accident, such as an import that defeats tree shaking. --write updates the manual.
import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const SIX = [
  'batchCount',
  'splitWhen',
  'mergeSortedBy',
  'interleaveAll',
  'partitionOnce',
  'fallbackIfEmptyFactory',
];
const TOLERANCE = 0.1;
const PAGES = ['README.md', 'docs/performance.md'];

function sizeOf(names: string[]): number {
  const list = names.join(', ');
  const { outputFiles } = buildSync({
    stdin: { contents: `import { ${list} } from './dist/index.js'; console.log(${list});`, resolveDir: '.' },
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['rxjs'],
    write: false,
  });
  return gzipSync(outputFiles[0].contents).length;
}

const rows = [
  ...SIX.map((name) => ({ label: `\`${name}\``, size: sizeOf([name]) })),
  { label: 'All six', size: sizeOf(SIX) },
];
const problems: string[] = [];

for (const { label, size } of rows) {
  console.log(`${label}: ${size} gzipped bytes`);

  const cell = new RegExp(`(?<=${label}[^|]*\\| )(?:([\\d.]+) kB|(\\d+,\\d{3}|0)(?= +\\|))`);
  for (const page of PAGES) {
    const text = readFileSync(page, 'utf8');
    const [found, kilobytes, bytes] = cell.exec(text) ?? [];
    if (!found) {
      if (label.startsWith('`')) problems.push(`${page} gives no size for ${label}`);
    } else if (process.argv.includes('--write')) {
      writeFileSync(
        page,
        text.replace(cell, bytes ? size.toLocaleString('en') : `${(size / 1000).toFixed(1)} kB`),
      );
    } else {
      const stated = bytes ? Number(bytes.replace(',', '')) : Number(kilobytes) * 1000;
      if (Math.abs(size / stated - 1) > TOLERANCE)
        problems.push(`${page} says ${found} for ${label}. If the change is meant, run with --write`);
    }
  }
}

for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
