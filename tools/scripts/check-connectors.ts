// Does what a reader does with a connector's page, in an empty folder: gets the packages of its install line, and pastes
// its call, its files and those that it links to. The result must compile. The packages are those of the connectors'
// lock file or, with --newest, the newest that there are.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pack, run } from './run';

const PLACEHOLDER = '/path/to/more-rxjs.tgz';
const SETUPS = [
  { type: 'module', module: 'preserve' },
  { type: 'module', module: 'nodenext' },
  { type: 'commonjs', module: 'nodenext' },
];

const read = (page: string): string => readFileSync(`docs/connectors/${page}`, 'utf8');

/** A page's blocks, each under the name that stands above it. The one without is its call. */
function filesOn(page: string): Map<string, string> {
  const blocks = read(page).matchAll(/(?:^`(\w+\.ts)`\n\n)?^<!-- .* -->\n\n```ts\n([^]*?)^```/gm);
  return new Map([...blocks].map(([, name = 'main.ts', code]) => [name, code]));
}

function linkedFiles(page: string): [string, string][] {
  return [...read(page).matchAll(/\[(`\w+\.ts`.*?)\]\((\w+\.md)\)/g)].flatMap(([, text, target]) =>
    [...filesOn(target)].filter(([name]) => text.includes(`\`${name}\``)),
  );
}

const temporary = mkdtempSync(join(tmpdir(), 'more-rxjs-pasted-'));

function installNewest(folder: string, packages: string[]): void {
  writeFileSync(join(folder, 'package.json'), '{}');
  const specifiers = packages.map((name) => (name === PLACEHOLDER ? pack(folder) : name));
  run(folder, 'npm', 'install', '--ignore-scripts', ...specifiers);
}

function linkLocked(folder: string, packages: string[]): void {
  const locked = 'examples/connectors/node_modules';
  if (!existsSync(locked)) run(dirname(locked), 'npm', 'ci', '--ignore-scripts');
  for (const name of packages) {
    const [target, as] = name === PLACEHOLDER ? ['.', 'more-rxjs'] : [join(locked, name), name];
    const link = join(folder, 'node_modules', as);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(realpathSync(target), link, 'junction');
  }
}

const install = process.argv.includes('--newest') ? installNewest : linkLocked;
try {
  // The policy's page is compiled with each page that links to it.
  for (const page of readdirSync('docs/connectors').filter((name) => name !== 'policy.md')) {
    const folder = mkdtempSync(join(temporary, page));
    install(folder, /^npm install (.*)/m.exec(read(page))![1].split(' '));

    const files = new Map([...filesOn(page), ...linkedFiles(page)]);
    for (const [name, code] of files) writeFileSync(join(folder, name), code);
    for (const { type, module } of SETUPS) {
      writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
      const flags = ['--strict', '--noEmit', '--skipLibCheck', '--target', 'es2022', '--module', module];
      run(folder, resolve('node_modules/.bin/tsc'), ...flags, ...files.keys());
    }
    console.log(`${page} compiles as pasted: ${[...files.keys()].join(', ')}`);
  }
} finally {
  rmSync(temporary, { recursive: true });
}
