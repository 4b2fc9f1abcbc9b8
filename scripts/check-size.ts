// What importing the built package adds to a minified, gzipped bundle, RxJS left out.
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const budgets: [imported: string, bytes: number][] = [
  ['{ batchCount as used }', 1500],
  ['* as used', 9000],
];

for (const [imported, budget] of budgets) {
  const { outputFiles } = buildSync({
    stdin: { contents: `import ${imported} from './dist/index.js'; console.log(used);`, resolveDir: '.' },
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
