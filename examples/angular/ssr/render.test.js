import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';

/** What the page shows. The process must also end by itself, so no timer outlives the render. */
function render(stream, withZone) {
  const args = [
    ...(withZone ? ['--import', 'zone.js/node'] : []),
    '--import',
    'tsx',
    'ssr/render.ts',
    stream,
  ];
  const env = { ...process.env, TSX_TSCONFIG_PATH: 'ssr/tsconfig.json' };
  const page = execFileSync(process.execPath, args, { env, encoding: 'utf8', timeout: 60_000 });
  return /<output>(.*)<\/output>/.exec(page)?.[1] ?? page.trim();
}

for (const [title, stream, withZone, shown] of [
  ['an idle batchCount lets the render finish', 'idle', true, 'nothing'],
  ['an idle batchCount lets the render finish', 'idle', false, 'nothing'],
  ['a held value is waited for', 'held', true, '5 EUR'],
  ['a value held outside the zone is not', 'heldOutsideZone', true, 'nothing'],
  ['a held value is not waited for', 'heldForLong', false, 'nothing'],
  ['pendingUntilEvent has it waited for', 'pending', false, '5 EUR'],
  ['completion lets it go', 'completing', true, '5 EUR'],
  ['completion lets it go', 'completing', false, '5 EUR'],
  ['the control: an idle bufferTime keeps the render from finishing', 'bufferTime', true, 'still rendering'],
]) {
  test(`${withZone ? 'with' : 'without'} zone.js, ${title}`, () =>
    assert.equal(render(stream, withZone), shown));
}
