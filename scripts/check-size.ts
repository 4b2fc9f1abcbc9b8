// What importing the built package adds to a minified, gzipped bundle, RxJS left out.
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const budgets: [imported: string, bytes: number][] = [
  ['{ batchCount }', 1500],
  ['*', 9000],
];

for (const [imported, budget] of budgets) {
  const { outputFiles } = buildSync({
    stdin: { contents: `export ${imported} from './dist/index.js';`, resolveDir: '.' },
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['rxjs'],
    write: false,
  });
  const size = gzipSync(outputFiles[0].contents).length;
  console.log(`import ${imported}: ${size} gzipped bytes, of ${budget} allowed`);
  if (size > budget) process.exitCode = 1;
}
