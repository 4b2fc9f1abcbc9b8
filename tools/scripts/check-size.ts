// What importing the built package adds to a minified, gzipped bundle, RxJS left out. The limits are generous: they
// are there to catch an accident, such as an import that defeats tree shaking.
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const budgets = [
  { names: 'batchCount', budget: 3000 },
  {
    names: 'splitWhen, batchCount, interleaveAll, mergeSortedBy, fallbackIfEmptyFactory, partitionOnce',
    budget: 12_000,
  },
];

for (const { names, budget } of budgets) {
  const { outputFiles } = buildSync({
    stdin: {
      contents: `import { ${names} } from './dist/index.js'; console.log(${names});`,
      resolveDir: '.',
    },
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['rxjs'],
    write: false,
  });
  const size = gzipSync(outputFiles[0].contents).length;
  console.log(`${names}: ${size} gzipped bytes, of ${budget} allowed`);
  if (size > budget) process.exitCode = 1;
}
