// Races the working tree against a commit: `npm run bench -- against <commit> [part of a job's name]`.
import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { checkOutSource } from '../tools/scripts/commit';
import type * as Contestant from './contestant';
import { median, printTable } from './measure';

const PAIRS = 41;
const WARM_UPS = 5;
const PROCESSES = 7;

/** Bundles the jobs with a build of the library and an RxJS of their own, so that no call site is shared. */
function bundle(name: string, root: string): string {
  const outfile = resolve(`.cache/bench/${name}.js`);
  buildSync({
    entryPoints: ['bench/contestant.ts'],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    // The package's own target, so that class fields are compiled as they are in the package.
    tsconfigRaw: { compilerOptions: { target: 'ES2020' } },
    // Bundling RxJS's CommonJS build would put a getter before each of its functions.
    alias: { 'more-rxjs': resolve(root, 'src/index.ts'), rxjs: resolve('node_modules/rxjs/dist/esm5') },
    banner: {
      js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);",
    },
  });
  return outfile;
}

const load = (file: string): Promise<typeof Contestant> => import(pathToFileURL(file).href);

async function timeOf(job: () => unknown): Promise<number> {
  const start = performance.now();
  await job();
  return performance.now() - start;
}

/** The median of the first one's time over the second's. They take turns at going first. */
async function ratioOf(pairs: number, measures: (() => Promise<number> | number)[]): Promise<number> {
  const ratios: number[] = [];
  for (let pair = 0; pair < pairs; pair++) {
    const times: number[] = [];
    for (const side of pair % 2 ? [1, 0] : [0, 1]) times[side] = await measures[side]();
    ratios.push(times[0] / times[1]);
  }
  return median(ratios);
}

/** Prints the time of one short pipe. One build's garbage would slow the other, so each has a process to itself. */
async function timeAlone(file: string, name: string): Promise<void> {
  const { shortPipes, warmUp } = await load(file);
  await warmUp();
  const times: number[] = [];
  for (let round = 0; round < WARM_UPS + 10; round++) times.push(await timeOf(shortPipes()[name]));
  console.log(median(times.slice(WARM_UPS)));
}

async function race(commit: string, only = ''): Promise<void> {
  const files = [bundle('commit', checkOutSource(commit)), bundle('working-tree', '.')];
  const builds = await Promise.all(files.map(load));
  for (const { warmUp } of builds) await warmUp();
  const chosen = (jobs: object): string[] => Object.keys(jobs).filter((name) => name.includes(only));
  const rows: [string, number][] = [];

  const streams = builds.map(({ longStreams }) => longStreams());
  for (const name of chosen(streams[0])) {
    const measures = streams.map((jobs) => () => timeOf(jobs[name]));
    await ratioOf(WARM_UPS, measures);
    rows.push([name, await ratioOf(PAIRS, measures)]);
  }
  const product = rows.reduce((all, [, ratio]) => all * ratio, 1);
  if (rows.length > 1) rows.push(['Those together, as a geometric mean', product ** (1 / rows.length)]);

  const script = fileURLToPath(import.meta.url);
  for (const name of chosen(builds[0].shortPipes())) {
    const inProcess = (file: string) => () =>
      Number(execFileSync(process.execPath, [script, '--alone', file, name]));
    rows.push([name, await ratioOf(PROCESSES, files.map(inProcess))]);
  }
  if (rows.length === 0) throw new Error(`No job matches "${only}"`);

  printTable(
    `Medians of ${PAIRS} pairs of runs, or for a short pipe of ${PROCESSES} pairs of processes. Above 1, the working tree is faster.`,
    ['job', `${commit} / working tree`],
    rows.map(([name, ratio]) => [name, ratio.toFixed(2)]),
  );
}

const [first, ...rest] = process.argv.slice(2);
if (!first) throw new Error('Name the commit to race against');
await (first === '--alone' ? timeAlone(rest[0], rest[1]) : race(first, rest[0]));
