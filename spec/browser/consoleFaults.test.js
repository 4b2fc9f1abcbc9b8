// The console on the cookbook's bad days.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { serverAt, TOO_LONG } from './cookbook/scene.js';
import { eventually, openPage, serveExample } from './support.js';

async function open(t, ...faults) {
  const server = serverAt(await serveExample(t, 'zoneless'));
  for (const fault of faults) await server.fault(...fault);
  const page = await openPage(t, 'about:blank');
  await page.clock.install();
  await page.goto(server.url);
  return {
    ...server,
    page,
    stats: async () => (await fetch(`${server.url}/api/stats`)).json(),
    press: (card, name) => page.locator(`#${card}`).getByRole('button', { name, exact: true }).click(),
    figure: async (selector) => Number((await page.locator(selector).textContent()).replace(/\D/g, '')),
    live: () => eventually(async () => assert.equal(await page.locator('.status.live').count(), 3)),
  };
}

test('a save that fails is shown and stored once, and a refused one is counted and blocks no other', async (t) => {
  const app = await open(t, ...[422, 503, 'lost', 429].map((kind) => [kind, 'save', 1000]));
  await app.live();
  await app.press('rate', '60');
  await app.page.locator('#saving').getByText('Trying again').waitFor();
  await eventually(async () => assert.ok((await app.figure('#saving .total')) > 0));
  await app.press('rate', '0');
  await eventually(async () => {
    const { produced, saved } = await app.stats();
    const [total, refused] = [await app.figure('#saving .total'), await app.figure('#saving .refused')];
    assert.deepEqual([total, total + refused], [saved, produced.reduce((a, b) => a + b)]);
  });
});

test('feeds that are refused, dropped or silent are connected again', async (t) => {
  const app = await open(t, [503, 'feed/gateway'], [429, 'feed/stock', 1000], ['drop', 'feed/billing']);
  await app.live();
  await app.press('billing', 'Stall');
  await app.page.locator('#billing .stalled').waitFor();
  await eventually(async () => {
    await app.page.clock.fastForward(TOO_LONG);
    assert.ok((await app.stats()).accepted[2] > 1);
  });
  await eventually(async () => assert.deepEqual((await app.stats()).open, [1, 1, 1]));
});

test('the history shows that it is loading, that it has failed, and tries again', async (t) => {
  const app = await open(t, [500, 'history'], ['slow', 'history', 1000]);
  await app.press('history', 'Try again');
  await app.page.locator('#history').getByText('Loading…').waitFor();
  await app.page.getByText('gateway by hour, from the server').waitFor();
});

test('the controls ask again after a failure, and a slow answer does not undo a later choice', async (t) => {
  const app = await open(t, [500, 'settings'], ['slow', 'rate/60', 1000]);
  await app.press('rate', 'Ask again');
  const chosen = async () => (await app.page.locator('#rate [aria-pressed=true]').textContent()).trim();
  assert.equal(await chosen(), '0');
  await app.press('rate', '60');
  await app.press('rate', '6');
  await app.page.waitForTimeout(1500);
  await eventually(async () => assert.equal(await chosen(), '6'));
  assert.equal((await (await fetch(`${app.url}/api/settings`)).json()).rate, 6);
});
