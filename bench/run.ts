// Runs benchmarks against the built package, in plain Node: a loader would rewrite the code being measured.
import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';

const all = ['speed', 'growth', 'memory'];
const [chosen, ...args] = process.argv.slice(2);
const known = [...all, 'against'];
if (chosen && !known.includes(chosen))
  throw new Error(`No benchmark "${chosen}"; there are ${known.join(', ')}`);

for (const name of chosen ? [chosen] : all) {
  const outfile = `.cache/bench/${name}.js`;
  buildSync({
    entryPoints: [`bench/${name}.ts`],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    external: ['more-rxjs'],
  });
  execFileSync(process.execPath, [outfile, ...args], { stdio: 'inherit' });
}
