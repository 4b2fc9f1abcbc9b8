// A recipe in the browser, and the server behind it. With SCREENSHOTS set to a folder, pictures are saved there.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, openPage, restartExample, serveExample } from '../support.js';

export const MARKUP = '<img src=x onerror=alert(1)>';
/** Longer than the recipes wait for an answer. */
export const TOO_LONG = 21_000;

/** Each way in which a request can fail, and what the user is told. */
export const FAILURES = [
  [500, 'The server answered 500.'],
  [503, 'The server answered 503.'],
  [422, 'The server does not accept this.'],
  [429, 'The server answered 429.'],
  ['drop', 'The connection failed.'],
];

export function serverAt(url) {
  const get = async (what) => (await fetch(`${url}/api/${what}`)).json();
  const order = (what, details = {}) =>
    fetch(`${url}/api/traffic/${what}`, { method: 'POST', body: JSON.stringify(details) });
  /** Each as its method, its path without a random id, and its state. */
  const requests = async (part = '') =>
    (await get('traffic')).requests
      .map(({ line, state }) => `${line.replace('/api/', '').replace(/\/[\w-]{36}/, '')} ${state}`)
      .filter((line) => line.includes(part));
  return {
    url,
    order,
    requests,
    fault: (kind, match, ms) => order('fault', { kind, match, ms }),
    stored: () => get('stored'),
    hasStored: (what, expected) =>
      eventually(async () => assert.deepEqual((await get('stored'))[what], expected)),
    hasRequest: (part, count = 1) =>
      eventually(async () => assert.ok((await requests(part)).length >= count, `no ${part}`)),
    /** The server has had just these requests, and a little later no others. */
    async hasHad(...expected) {
      const compare = async () => assert.deepEqual((await requests()).sort(), [...expected].sort());
      await eventually(compare);
      await sleep(400);
      await compare();
    },
  };
}

/** Goes to a recipe as a visitor does. `prepare` gives the server its orders first. The page's clock can be put forward. */
export async function open(t, title, prepare, { height = 560, hasClock = true } = {}) {
  const url = await serveExample(t, 'zoneless');
  const page = await openPage(t, 'about:blank', { viewport: { width: 1200, height } });
  if (hasClock) await page.clock.install();
  await prepare?.(serverAt(url));
  return visit(t, page, url, title);
}

async function visit(t, page, url, title) {
  await page.goto(`${url}/#/cookbook`);
  const go = (name = title) => page.getByRole('link', { name, exact: true }).click();
  const lines = async () =>
    (await page.locator('#recipe p').allTextContents()).map((text) => text.trim().replace(/\s+/g, ' '));
  await go();
  return {
    ...serverAt(url),
    page,
    go,
    lines,
    press: (name) => page.locator('#recipe').getByRole('button', { name }).first().click(),
    shows: (...expected) => eventually(async () => assert.deepEqual(await lines(), expected)),
    endsWith: (expected) => eventually(async () => assert.equal((await lines()).at(-1), expected)),
    secondTab: async () => visit(t, await openPage(t, 'about:blank', { beside: page }), url, title),
    restartServer: () => restartExample(t, url),
    warnsOfReload: () => warnsOfReload(page),
    async leave() {
      await page.evaluate(() => (location.hash = '/cookbook'));
      await page.getByText('Pick a recipe.').waitFor();
    },
    async fitsPhone() {
      await page.setViewportSize({ width: 390, height: 800 });
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
    },
    async photograph(state) {
      if (!process.env.SCREENSHOTS) return;
      await sleep(350);
      await page.screenshot({ path: `${process.env.SCREENSHOTS}/${title}, ${state}.png` });
      // A list would load more for the taller window.
      if (state === 'loaded') return;
      const size = page.viewportSize();
      await page.setViewportSize({ width: 390, height: 800 });
      await page
        .locator('#recipe')
        .screenshot({ path: `${process.env.SCREENSHOTS}/${title}, ${state}, narrow.png` });
      await page.setViewportSize(size);
    },
  };
}

/** Reloads, expects the browser's warning, and stays. */
export async function warnsOfReload(page) {
  // A browser warns only a user who has touched the page.
  await page.locator('h1').click();
  const asked = page.waitForEvent('dialog');
  await page.evaluate(() => void setTimeout(() => location.reload()));
  const dialog = await asked;
  assert.equal(dialog.type(), 'beforeunload');
  await dialog.dismiss();
}

/** A file on disk, for test `t`. */
export function scratchFile(t, name, content) {
  const folder = mkdtempSync(join(tmpdir(), 'more-rxjs-picked-'));
  t.after(() => rmSync(folder, { recursive: true }));
  const path = join(folder, name);
  writeFileSync(path, content);
  utimesSync(path, new Date(), new Date(2020, 0));
  return { path, change: (text) => writeFileSync(path, text) };
}

export const holding = (server) => server.order('hold');

/** Puts files in the recipe's picker, as the browser does: with no event if the choice is the same as before. */
export const pick = ({ page }, files) =>
  page.locator('input[type=file]').evaluate((input, given) => {
    const namesOf = (all) => [...all].map(({ name }) => name).join();
    const transfer = new DataTransfer();
    for (const [name, bytes] of given) transfer.items.add(new File([new Uint8Array(bytes)], name));
    const isChange = namesOf(input.files) !== namesOf(transfer.files);
    input.files = transfer.files;
    if (isChange) input.dispatchEvent(new Event('change'));
  }, files);
