// Each recipe, by what the page shows and what the server has been asked. With SCREENSHOTS set to a folder, each
// recipe's page is saved there.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, openPage, openPlainBrowser, serveExample } from './support.js';

function serverAt(url) {
  const requests = async () =>
    (await (await fetch(`${url}/api/traffic`)).json()).requests.map(({ line, body, state }) =>
      [line.replace('/api/', ''), body, state].filter(Boolean).join(' '),
    );
  return {
    requests,
    order: (what) => fetch(`${url}/api/traffic/${what}`, { method: 'POST' }),
    /** The server has had just these requests, and a little later no others. */
    async hasHad(...expected) {
      const compare = async () => assert.deepEqual((await requests()).sort(), [...expected].sort());
      await eventually(compare);
      await sleep(400);
      await compare();
    },
  };
}

/** Goes to a recipe as a visitor does, from the example's first page. */
async function open(t, title, { isHeld = false } = {}) {
  const url = await serveExample(t, 'zoneless');
  const [page, server] = [await openPage(t, url, { viewport: { width: 1200, height: 460 } }), serverAt(url)];
  const go = (name) => page.getByRole('link', { name, exact: true }).click();
  const lines = async () => (await page.locator('#recipe p').allTextContents()).map((text) => text.trim());
  if (isHeld) await server.order('hold');
  await go('cookbook');
  await go(title);
  return {
    ...server,
    page,
    go,
    lines,
    press: (name) => page.locator('#recipe').getByRole('button', { name }).click(),
    shows: (...expected) => eventually(async () => assert.deepEqual(await lines(), expected)),
    async leave() {
      await page.evaluate(() => (location.hash = '/cookbook'));
      await page.getByText('Pick a recipe.').waitFor();
    },
    photograph: () =>
      process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${title}.png` }),
  };
}

const saveOf = (text, state) => `PUT draft {"text":"${text}"} ${state}`;

test('autosave never overlaps two saves, shows and retries a failure, and saves the last edit', async (t) => {
  const scene = await open(t, 'Autosave', { isHeld: true });
  await scene.order('fail');
  await scene.page.getByLabel('Draft').pressSequentially('abcd');
  await scene.hasHad(saveOf('a', 'open'));
  await scene.shows('Saving…');
  await scene.order('release');
  await scene.shows('Not saved. Trying again…');
  await scene.hasHad(saveOf('a', 'failed'), saveOf('a', 'answered'), saveOf('abcd', 'answered'));
  await scene.shows('Saved');
  await scene.photograph();
});

test('autosave saves the last edit though the user leaves during a save', async (t) => {
  const scene = await open(t, 'Autosave', { isHeld: true });
  await scene.page.getByLabel('Draft').pressSequentially('abc');
  await scene.leave();
  await scene.order('release');
  await scene.hasHad(saveOf('a', 'answered'), saveOf('abc', 'answered'));
});

const pageOf = (number, state = 'answered') =>
  ['news', 'blog'].map((api) => `GET ${api}?page=${number} ${state}`);
const scrollDown = ({ page }) =>
  page.locator('app-infinite-scroll').evaluate((list) => list.scrollBy(0, 1e6));

test('infinite scroll fetches pages as the user scrolls, down to the last post', async (t) => {
  const scene = await open(t, 'Infinite scroll over two APIs');
  await scene.hasHad(...pageOf(1));
  assert.equal((await scene.lines()).length, 15);
  await scrollDown(scene);
  await scene.hasHad(...pageOf(1), ...pageOf(2));
  assert.equal((await scene.lines()).length, 30);
  await scene.photograph();

  await eventually(async () => (await scrollDown(scene), assert.equal((await scene.lines()).length, 200)));
  const lines = await scene.lines();
  assert.deepEqual(lines, [...new Set(lines)].sort().reverse());
  assert.equal((await scene.requests()).length, 22);
});

test('infinite scroll cancels a page when the user leaves', async (t) => {
  const scene = await open(t, 'Infinite scroll over two APIs');
  await scene.hasHad(...pageOf(1));
  await scene.order('hold');
  await scrollDown(scene);
  await scene.hasHad(...pageOf(1), 'GET news?page=2 open');
  await scene.leave();
  await scene.hasHad(...pageOf(1), 'GET news?page=2 cancelled');
});

const pick = ({ page }, megabytes) =>
  page.locator('input[type=file]').evaluate((input, sizes) => {
    const transfer = new DataTransfer();
    sizes.forEach((size, i) => transfer.items.add(new File([new Uint8Array(size * 1e6)], `${i + 1}.bin`)));
    input.files = transfer.files;
    input.dispatchEvent(new Event('change'));
  }, megabytes);
const barsOf = ({ page }) => page.locator('progress').evaluateAll((bars) => bars.map(({ value }) => value));
const uploadsOf = (states) => states.map((state, i) => `PUT files/${i + 1}.bin ${state}`);

test('three uploads show progress at once, and leaving cancels them and starts no more', async (t) => {
  const scene = await open(t, 'Three uploads at a time', { isHeld: true });
  await pick(scene, [40, 40, 40, 1]);
  await eventually(async () =>
    assert.deepEqual(
      (await barsOf(scene)).map((value) => value > 0 && value < 1),
      [true, true, true],
    ),
  );
  await scene.hasHad(...uploadsOf(['open', 'open', 'open']));
  await scene.photograph();
  await scene.leave();
  await scene.order('release');
  await scene.hasHad(...uploadsOf(['cancelled', 'cancelled', 'cancelled']));
});

test('a long upload idles no slot, and a failed one stops no other', async (t) => {
  const scene = await open(t, 'Three uploads at a time');
  await scene.order('fail');
  await pick(scene, [1]);
  await scene.shows('1.bin failed');
  await pick(scene, [150, 1, 1, 1, 1]);
  await scene.hasHad(
    'PUT files/1.bin failed',
    ...uploadsOf(['open', 'answered', 'answered', 'answered', 'answered']),
  );
  assert.deepEqual((await barsOf(scene)).slice(1), [1, 1, 1, 1]);
});

test('tabs over a store show their state whenever they are opened, and so does a second async pipe', async (t) => {
  const scene = await open(t, 'Two tabs over a store');
  await scene.shows('Last normal reading: 20 °C');
  for (const [button, shown] of [
    ['Measure 35', 'Last normal reading: 20 °C'],
    ['Alarm (35)', 'Last alarm: 35 °C'],
    ['Measure 24', 'Last alarm: 35 °C'],
    ['Normal', 'Last normal reading: 24 °C'],
    ['Alarm (35)', 'Last alarm: 35 °C'],
  ]) {
    await scene.press(button);
    await scene.shows(shown);
  }
  await scene.photograph();
  await scene.leave();
  await scene.go('Two tabs over a store');
  await scene.shows('Last normal reading: 24 °C');
  await scene.hasHad();
});

test('tabs over a request make one, even if switched while it loads, and another on demand', async (t) => {
  const scene = await open(t, 'Two tabs over one request', { isHeld: true });
  await scene.press('Open');
  await scene.order('release');
  for (let round = 0; round < 2; round++) {
    await scene.shows('Order 2', 'Order 4');
    await scene.press('Paid (2)');
    await scene.shows('Order 1', 'Order 3');
    await scene.press('Open (2)');
  }
  await scene.hasHad('GET orders answered');
  await scene.press('Refresh');
  await scene.press('Paid (3)');
  await scene.shows('Order 1', 'Order 3', 'Order 5');
  await scene.photograph();

  await scene.order('hold');
  await scene.press('Refresh');
  await scene.hasHad('GET orders answered', 'GET orders answered', 'GET orders open');
  await scene.leave();
  await scene.hasHad('GET orders answered', 'GET orders answered', 'GET orders cancelled');
});

test('the store comes first, and a request only on a miss', async (t) => {
  const scene = await open(t, 'The store first, else HTTP');
  await scene.shows('user-1');
  for (const id of [2, 1, 2]) {
    await scene.press(`User ${id}`);
    await scene.shows(`user-${id}`);
  }
  const earlier = ['GET user/1 answered', 'GET user/2 answered'];
  await scene.hasHad(...earlier);
  await scene.photograph();
  await scene.order('hold');
  await scene.press('User 3');
  await scene.hasHad(...earlier, 'GET user/3 open');
  await scene.leave();
  await scene.hasHad(...earlier, 'GET user/3 cancelled');
});

test('many components make one request, which is cancelled when all have gone', async (t) => {
  const title = 'One request for many components';
  const scene = await open(t, title, { isHeld: true });
  const request = 'GET names?id=1&id=2&id=3&id=99';
  await scene.hasHad(`${request} open`);
  await scene.leave();
  await scene.hasHad(`${request} cancelled`);
  await scene.order('release');
  await scene.go(title);
  await scene.shows(
    ...['user-1', 'user-2', 'user-1', 'user-3', 'someone'].map((name) => `Comment by ${name}`),
  );
  await scene.hasHad(`${request} cancelled`, `${request} answered`);
  await scene.photograph();
});

test('a resource shows a merge in order, cancels what is outdated, and may be empty', async (t) => {
  const scene = await open(t, 'One list from two requests');
  const monthOf = (month, state) => ['card', 'bank'].map((api) => `GET ${api}?month=${month} ${state}`);
  await scene.shows(
    ...['02 Card', '05 Bank', '09 Card', '15 Bank', '23 Card'].map((entry) => `2026-01-${entry}`),
  );
  await scene.hasHad(...monthOf(1, 'answered'));
  await scene.photograph();
  await scene.order('hold');
  await scene.press('Next month');
  await scene.hasHad(...monthOf(1, 'answered'), ...monthOf(2, 'open'));
  await scene.press('Next month');
  await scene.hasHad(...monthOf(1, 'answered'), ...monthOf(2, 'cancelled'), ...monthOf(3, 'open'));
  await scene.leave();
  await scene.hasHad(...monthOf(1, 'answered'), ...monthOf(2, 'cancelled'), ...monthOf(3, 'cancelled'));

  await scene.order('release');
  await scene.go('One list from two requests');
  for (let month = 1; month < 4; month++) await scene.press('Next month');
  await scene.shows('No entries');
});

const beacon = (count) => `POST events ${JSON.stringify(Array(count).fill('like'))} answered`;

test('analytics are sent when the component is destroyed, and when the page is left', async (t) => {
  const title = 'Analytics that survive a closed tab';
  const scene = await open(t, title);
  await scene.press('Like');
  await scene.hasHad();
  await scene.leave();
  await scene.go(title);
  await scene.hasHad(beacon(1));
  await scene.photograph();
  await scene.press('Like');
  await scene.press('Like');
  await scene.page.goto('about:blank');
  await scene.hasHad(beacon(1), beacon(2));
});

test('analytics are sent when the tab is really hidden, and when it is closed', async (t) => {
  const [url, browser] = [await serveExample(t, 'zoneless'), await openPlainBrowser(t)];
  const [server, other, page] = [serverAt(url), await browser.newPage(), await browser.newPage()];
  await page.goto(`${url}/#/cookbook/analytics`);
  const like = page.locator('#recipe button');
  await like.click();
  await server.hasHad();
  await other.bringToFront();
  await server.hasHad(beacon(1));
  assert.equal(await page.evaluate(() => document.visibilityState), 'hidden');

  await page.bringToFront();
  await like.click({ count: 2 });
  await page.close({ runBeforeUnload: true });
  await server.hasHad(beacon(1), beacon(2));
});
