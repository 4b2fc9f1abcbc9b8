// What importing the built package adds to a minified, gzipped bundle, RxJS left out. The guards catch an accident, such
// as an import that defeats tree shaking. With --write, the sizes in the manual are brought up to date.
import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const GUARDS: Record<string, number> = {
  batchCount: 3432,
  splitWhen: 3432,
  mergeSortedBy: 8940,
  interleaveAll: 7800,
  partitionOnce: 4880,
  fallbackIfEmptyFactory: 3016,
};
const GUARD_OF_ALL = 12_800;
const PAGES = ['README.md', 'docs/README.md', 'docs/performance.md'];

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
  ...Object.entries(GUARDS).map(([name, guard]) => ({ label: `\`${name}\``, size: sizeOf([name]), guard })),
  { label: 'All six', size: sizeOf(Object.keys(GUARDS)), guard: GUARD_OF_ALL },
];
const problems: string[] = [];

for (const { label, size, guard } of rows) {
  console.log(`${label}: ${size} gzipped bytes, of ${guard} allowed`);
  if (size > guard) problems.push(`${label} has passed its guard`);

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
      if (Math.abs(stated / size - 1) > 0.03)
        problems.push(`${page} says ${found} for ${label}: run with --write`);
    }
  }
}

for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
