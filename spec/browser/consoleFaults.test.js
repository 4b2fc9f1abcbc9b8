// The console on the cookbook's bad days.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { serverAt, TOO_LONG, warnsOfReload } from './cookbook/scene.js';
import { eventually, openPage, restartExample, serveExample } from './support.js';

async function open(t, ...faults) {
  const server = serverAt(await serveExample(t, 'zoneless'));
  for (const fault of faults) await server.fault(...fault);
  const page = await openPage(t, 'about:blank');
  await page.clock.install();
  return visit(server, page);
}

async function visit(server, page) {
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

const sum = (counts) => counts.reduce((a, b) => a + b);

/** Lets some events flow, and stops them. */
async function produce(app, count) {
  await app.press('rate', '60');
  await eventually(async () => assert.ok(sum((await app.stats()).produced) > count));
  await app.press('rate', '0');
  await eventually(async () =>
    assert.equal((await app.page.locator('#rate [aria-pressed=true]').textContent()).trim(), '0'),
  );
  return sum((await app.stats()).produced);
}

test('three tabs all get the feeds, and each event is stored once', async (t) => {
  const tabs = [await open(t)];
  await tabs[0].live();
  for (let i = 0; i < 2; i++)
    tabs.push(await visit(serverAt(tabs[0].url), await openPage(t, 'about:blank', { beside: tabs[0].page })));
  for (const tab of tabs) await tab.live();
  const count = await produce(tabs[2], 30);
  for (const tab of tabs)
    await eventually(async () => assert.equal(await tab.figure('#saving .total'), count));
  assert.equal((await tabs[0].stats()).saved, count);
});

test("a tab shows the server's settings, also when another has changed them", async (t) => {
  const first = await open(t);
  const second = await visit(serverAt(first.url), await openPage(t, 'about:blank', { beside: first.page }));
  for (const tab of [first, second]) await tab.live();
  await second.press('billing', 'Stall');
  await second.press('rate', '6');
  await first.page.locator('#billing .stalled').waitFor();
  await first.page.locator('#rate [aria-pressed=true]', { hasText: '6' }).waitFor();
  await first.press('billing', 'Resume');
  await second.live();
  assert.deepEqual((await (await fetch(`${first.url}/api/settings`)).json()).stalled, []);
});

test('a reload during a slow save gets a warning, and one after it does not', async (t) => {
  const app = await open(t, ['slow', 'save', 8000]);
  await app.live();
  // The merge holds events for a moment, so the save begins only after they were produced.
  const [count] = await Promise.all([produce(app, 10), app.page.waitForRequest('**/api/save')]);
  await warnsOfReload(app.page);
  assert.equal((await app.stats()).saved, 0);
  await eventually(async () => assert.equal(await app.figure('#saving .total'), count));
  await app.page.reload();
  assert.equal((await app.stats()).saved, count);
});

test('an unknown address says so, and leads back', async (t) => {
  const app = await open(t);
  for (const path of ['#/nowhere', '#/cookbook/nowhere', 'nowhere']) {
    await app.page.goto(`${app.url}/${path}`);
    await app.page.getByText('There is no such page').getByRole('link').click();
    await app.live();
  }
});

/** A console that has received `count` events, and was told to wait ten minutes before it saves them. */
async function openWithSaveWaiting(t) {
  const app = await open(t, [429, 'save', 600_000]);
  await app.live();
  const count = await produce(app, 30);
  const received = async () =>
    sum(await Promise.all(['gateway', 'stock', 'billing'].map((name) => app.figure(`#${name} .received`))));
  await eventually(async () => assert.equal(await received(), count));
  return { app, count };
}

test('a save that is being tried again goes on when the user leaves, and a reload gets a warning', async (t) => {
  const { app, count } = await openWithSaveWaiting(t);
  await app.page.getByRole('link', { name: 'cookbook' }).click();
  await warnsOfReload(app.page);
  assert.equal((await app.stats()).saved, 0);
  await app.page.clock.fastForward(600_000);
  await eventually(async () => assert.equal((await app.stats()).saved, count));
});

test('the timeline says that it shows the newest 100, as it does after a long pause', async (t) => {
  const app = await open(t);
  await app.live();
  await app.press('timeline', 'Pause');
  await produce(app, 150);
  await app.press('timeline', 'Resume');
  await app.page.locator('#timeline').getByText('Shows the newest 100').waitFor();
  await eventually(async () => assert.equal(await app.page.locator('#timeline li').count(), 100));
});

test('after a restart of the server, its new events are shown and saved', async (t) => {
  const app = await open(t);
  await app.live();
  const before = await produce(app, 60);
  await eventually(async () => assert.equal(await app.figure('#saving .total'), before));
  await restartExample(t, app.url);
  await eventually(async () => assert.deepEqual((await app.stats()).open, [1, 1, 1]));
  const after = await produce(app, 10);
  await eventually(async () =>
    assert.deepEqual(
      [await app.figure('#saving .total'), (await app.stats()).saved],
      [before + after, after],
    ),
  );
});

test('Close and Open during a failing save keep its alert, and then count what it saves', async (t) => {
  const { app, count } = await openWithSaveWaiting(t);
  await app.page.clock.fastForward(2000);
  for (const name of ['Close console', 'Open console']) await app.page.getByRole('button', { name }).click();
  await app.page.locator('#saving').getByText('Trying again').waitFor();
  await app.page.clock.fastForward(600_000);
  await eventually(async () =>
    assert.deepEqual([await app.figure('#saving .total'), (await app.stats()).saved], [count, count]),
  );
});
