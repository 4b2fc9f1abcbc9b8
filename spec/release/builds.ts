// Bundles the player with the last release, with the working tree, or with the working tree and a planted change.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { checkOutSource, RELEASE } from '../../tools/scripts/commit';

const FOLDER = '.cache/release';

async function bundle(name, root, plugins = []) {
  const outfile = resolve(FOLDER, `${name}.js`);
  await build({
    entryPoints: ['spec/release/play.ts'],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    external: ['rxjs'],
    alias: { 'more-rxjs': resolve(root, 'src/index.ts') },
    plugins,
  });
  return (await import(pathToFileURL(outfile))).play;
}

export const buildRelease = () => bundle('release', checkOutSource(RELEASE));

export const buildWorkingTree = () => bundle('working-tree', '.');

/** The working tree, with `from` replaced by `to` in the file that has `obeys`. */
export function buildPlanted({ name, from, to }) {
  const plant = ({ path }) => {
    const source = readFileSync(path, 'utf8');
    if (!source.includes(from)) throw new Error(`Cannot plant "${name}": ${path} does not have ${from}`);
    return { contents: source.replace(from, to), loader: 'ts' };
  };
  const setup = (bundler) => bundler.onLoad({ filter: /valve[\\/]pipelineNode\.ts$/ }, plant);
  return bundle(name.replace(/\W+/g, '-'), '.', [{ name: 'plant', setup }]);
}
