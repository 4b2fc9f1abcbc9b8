import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { createReadStream, mkdirSync, readFileSync, openSync, closeSync, writeFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { buildSync } from 'esbuild';
import { mergeSorted, readLines, splitLines } from 'more-rxjs';
import { from, fromEvent, identity, takeUntil } from 'rxjs';
import split2 from 'split2';
import { consume, random, upTo } from './measure';
import { COUNT, drain, type Race, run, type Runner } from './race';

const FOLDER = '.cache/bench/text';
/** The last commit at which the log example read each file with an async generator. */
const BASELINE = '85058eb';

function splitRaces(): Race[] {
  const pick = random(2);
  const lines = upTo(COUNT).map(
    (i) => `2026-01-01 00:00:00.000 INFO request ${i} ${'x'.repeat(pick() * 80)}\n`,
  );
  const bytes = Buffer.from(lines.join(''));
  const size = 65_536;
  const chunks = upTo(Math.ceil(bytes.length / size)).map((i) => bytes.subarray(i * size, (i + 1) * size));
  const peer = drain(() => Readable.from(chunks).pipe(split2()));
  const fromStream: Runner = (sink) => {
    const stream = Readable.from(chunks);
    return consume(
      fromEvent<Buffer>(stream, 'data').pipe(takeUntil(fromEvent(stream, 'end')), splitLines()),
      sink,
    );
  };
  return [
    {
      job: '`splitLines`, 64 KB chunks',
      peerName: 'split2',
      target: 1.2,
      ours: run(from(chunks).pipe(splitLines())),
      peer,
    },
    {
      job: '`splitLines`, 64 KB chunks from a Node stream',
      peerName: 'split2',
      target: 1.5,
      ours: fromStream,
      peer,
    },
  ];
}

/** Four sorted logs. Each line goes to a random one, some milliseconds after the line before. */
function writeLogs(name: string, lineCount: number): string[] {
  const pick = random(5);
  const logs = upTo(4).map((): string[] => []);
  let time = Date.UTC(2026, 0, 1);
  for (let i = 0; i < lineCount; i++) {
    time += Math.ceil(pick() * 20);
    const stamp = new Date(time).toISOString().replace('T', ' ').slice(0, -1);
    logs[Math.floor(pick() * 4)].push(`${stamp} INFO request ${i} ${'x'.repeat(pick() * 80)}\n`);
  }
  return logs.map((lines, i) => {
    writeFileSync(`${FOLDER}/${name}-${i}.log`, lines.join(''));
    return `${FOLDER}/${name}-${i}.log`;
  });
}

function fileMergeRace(): Race {
  const files = writeLogs('merge', COUNT);
  const merging =
    (linesOf: (file: Readable) => AsyncIterable<string>): Runner =>
    (sink) =>
      consume(
        mergeSorted(
          files.map((file) => linesOf(createReadStream(file))),
          identity,
        ),
        sink,
      );
  return {
    job: '`mergeSorted` of four `readLines`, string keys',
    peerName: 'The same merge of split2 streams',
    target: 1.3,
    rounds: 9,
    ours: merging((file) => readLines(file)),
    peer: merging((file) => file.pipe(split2())),
  };
}

/** Bundles the log example of a checkout with the library beside it, and runs it as a process. */
function logExample(root: string, name: string, files: string[]): Runner {
  const outfile = `${FOLDER}/${name}.js`;
  const alias = { 'more-rxjs': `./${root}/src/index.ts` };
  buildSync({
    entryPoints: [`${root}/examples/main.ts`],
    outfile,
    alias,
    bundle: true,
    format: 'esm',
    platform: 'node',
    external: ['rxjs'],
  });
  let digest: string | undefined;
  return (sink) => {
    const merged = `${FOLDER}/merged.log`;
    const output = openSync(merged, 'w');
    execFileSync(process.execPath, [outfile, ...files], {
      stdio: ['ignore', output, 'ignore'],
      env: { ...process.env, INIT_CWD: '.' },
    });
    closeSync(output);
    // Only the first run is compared with its peer's, and that one is not timed.
    digest ??= createHash('sha1').update(readFileSync(merged)).digest('hex');
    sink(digest);
  };
}

function logExampleRace(): Race[] {
  const baseline = `${FOLDER}/baseline`;
  mkdirSync(baseline, { recursive: true });
  try {
    const archive = execFileSync('git', [
      'archive',
      BASELINE,
      'src',
      'examples/logs',
      'examples/main.ts',
      'examples/tour.ts',
    ]);
    execFileSync('tar', ['-x', '-C', baseline], { input: archive });
  } catch {
    console.error(`The log example is left out: its race needs git, tar and commit ${BASELINE}.`);
    return [];
  }
  const files = writeLogs('example', 1_000_000);
  return [
    {
      job: 'The log example, 1,000,000 lines in four files',
      peerName: 'The same with an async generator per file',
      target: 2.5,
      rounds: 3,
      ours: logExample('.', 'ours', files),
      peer: logExample(baseline, 'peer', files),
    },
  ];
}

export function textRaces(): Race[] {
  mkdirSync(FOLDER, { recursive: true });
  return [...splitRaces(), fileMergeRace(), ...logExampleRace()];
}
