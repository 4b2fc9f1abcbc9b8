import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { after, test } from 'node:test';
import sirv from 'sirv';
import { eventually, openPage, root, startServer } from './support.js';

const server = createServer(sirv(join(root, 'tools/site/.vitepress/dist'))).listen(0, '127.0.0.1');
await once(server, 'listening');
after(() => server.close());
const site = `http://127.0.0.1:${server.address().port}`;

const operatorPages = readdirSync(join(root, 'docs/operators')).map((file) => file.replace('.md', ''));
const altOf = (page) => page.locator('.drawing img').getAttribute('alt');
const field = (page, name) => page.locator(`#field-${name}`);

test('every page shows its images and fits a phone', async (t) => {
  const page = await openPage(t, site, { viewport: { width: 375, height: 700 } });
  const pages = readdirSync(join(root, 'docs'), { recursive: true }).filter((file) => file.endsWith('.md'));
  for (const path of pages.map((file) => file.replace('.md', '').replace('README', 'index'))) {
    assert.equal((await page.goto(`${site}/${path}.html`)).status(), 200);
    const faults = await page.evaluate(() => ({
      badImages: [...document.images]
        .filter((image) => !image.naturalWidth || !image.alt)
        .map(({ src }) => src),
      overflows: document.documentElement.scrollWidth > innerWidth,
    }));
    assert.deepEqual({ path, ...faults }, { path, badImages: [], overflows: false });
  }
});

test('in every drawing nothing overlaps or is cut off', async (t) => {
  const page = await openPage(t, 'about:blank');
  const folder = join(root, 'docs/diagrams');
  for (const file of readdirSync(folder)) {
    await page.setContent(readFileSync(join(folder, file), 'utf8'));
    const faults = await page.evaluate(() => {
      const boxes = (selector) =>
        [...document.querySelectorAll(selector)].map((node) => [
          node.outerHTML,
          node.getBoundingClientRect(),
        ]);
      const [[, paper]] = boxes('.paper');
      const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      const inside = (a) =>
        a.left >= paper.left && a.right <= paper.right && a.top >= paper.top && a.bottom <= paper.bottom;
      return [boxes('text'), boxes('.in, .out, .complete, .error, .box, .name, .caption')].flatMap((all) =>
        all
          .filter(([, a], i) => !inside(a) || all.slice(0, i).some(([, b]) => overlap(a, b)))
          .map(([markup]) => markup),
      );
    });
    assert.deepEqual({ file, faults }, { file, faults: [] });
  }
});

async function search(page) {
  await eventually(async () => {
    await page.keyboard.press('Control+k');
    await page.locator('#localsearch-input').fill('stopOnShortest', { timeout: 1000 });
  });
  await page.locator('.VPLocalSearchBox .result').first().click();
  await page.waitForURL(/operators\/interleave/);
}

test('search finds an option', async (t) => search(await openPage(t, site)));

test("search understands a user's words", async (t) => {
  const page = await openPage(t, site);
  await eventually(async () => {
    await page.keyboard.press('Control+k');
    await page.locator('#localsearch-input').waitFor({ timeout: 1000 });
  });
  for (const [words, wanted] of [
    ['autosave', 'cookbook/autosave.html'],
    ['rate limit', 'operators/concurrentMap.html#rate-limit'],
    ['pagination', 'operators/deferIterable.html'],
    ['chunk', 'operators/batchCount.html'],
    ['backpressure', 'backpressure.html'],
  ]) {
    await page.locator('#localsearch-input').fill(words);
    await eventually(async () => {
      const links = await page
        .locator('.VPLocalSearchBox .result')
        .evaluateAll((all) => all.map(({ href }) => href));
      assert.ok(
        links.slice(0, 3).some((link) => link.startsWith(`${site}/${wanted}`)),
        `${words} finds ${links}`,
      );
    });
  }
});

test('each operator page leads to its operator in the playground', async (t) => {
  const page = await openPage(t, site);
  for (const name of operatorPages.filter((name) => !['readLines', 'inspectValve'].includes(name))) {
    await page.goto(`${site}/operators/${name}.html`);
    await page.getByRole('link', { name: 'Try it in the playground' }).click();
    assert.equal(await field(page, 'operator').inputValue(), name);
    assert.match(await altOf(page), /completes at \d+\.$/);
  }
});

test('the playground redraws as one types, and its link brings the same back', async (t) => {
  const page = await openPage(t, `${site}/playground.html`, {
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  await field(page, 'operator').selectOption('batchCount');
  await field(page, 'source').fill('-1-2-3-----#');
  await field(page, 'size').fill('2');
  assert.match(
    await altOf(page),
    /output, subscribed from 0 to 11: \[1, 2\] at 3, \[3\] at 9, fails at 11\.$/,
  );
  await field(page, 'maxWait').fill('');
  await field(page, 'flushOnError').selectOption('false');
  await field(page, 'unsubscribe').fill('10');
  const alt = await altOf(page);
  assert.match(alt, /output, subscribed from 0 to 10: \[1, 2\] at 3\.$/);

  await page.getByRole('button', { name: 'Copy link' }).click();
  const shared = await openPage(t, await page.evaluate(() => navigator.clipboard.readText()));
  assert.equal(await altOf(shared), alt);
});

test('the playground draws the valve and the workers', async (t) => {
  const page = await openPage(t, `${site}/playground.html?operator=orderedMap&source=12|&writeTakes=3`);
  assert.match(
    await altOf(page),
    /valve is closed from 0 to 6\. worker is busy with 1 from 0 to 3, with 2 from 3 to 6\./,
  );
  await field(page, 'operator').selectOption('pull');
  await field(page, 'openAt').fill('7');
  assert.match(await altOf(page), /valve is closed from 3 to 7\. .* 2 at 7, 3 at 7/);
  await field(page, 'openAt').fill('3');
  assert.match(await page.locator('#fault-openAt').textContent(), /earlier time/);
});

test('the front page has the install line, a pipe and the six in one screen, and the sidebar every page', async (t) => {
  const page = await openPage(t, site, { viewport: { width: 1280, height: 720 } });
  const { y, height } = await page.locator('.vp-doc table').boundingBox();
  assert.ok(y + height <= 720, `the table ends at ${y + height}`);
  const links = await page.locator('.VPSidebar a[href*=operators]').allTextContents();
  assert.deepEqual(links.map((text) => text.split(',')[0]).sort(), [...operatorPages].sort());
  assert.match(links.join(), /mergeSortedBy.*interleaveAll/);
});

test('bad input gets a message beside its field', async (t) => {
  const page = await openPage(t, `${site}/playground.html?operator=batchCount`);
  for (const [name, text, faulty, message] of [
    ['source', '-1-(2', 'source', /Each \( needs its own \)/],
    ['source', '-1|2', 'source', /Nothing can follow/],
    ['source', '(1-2)', 'source', /No time passes/],
    ['source', '-^1', 'source', /“\^” is not a marble/],
    ['source', '-'.repeat(61), 'source', /at most 60/],
    ['size', '-1', 'size', /whole number/],
    ['maxWait', '99999', 'maxWait', /at most 60/],
    ['size', '0', 'operator', /batchCount: size must be/],
  ]) {
    const good = await field(page, name).inputValue();
    await field(page, name).fill(text);
    assert.match(await page.locator(`#fault-${faulty}`).textContent(), message);
    await field(page, name).fill(good);
    assert.equal(await page.locator(`#fault-${faulty}`).textContent(), '');
  }
});

test('typed text and links stay text', async (t) => {
  const markup = '<img id=injected src=x onerror=alert(1)>';
  const query = new URLSearchParams({
    operator: 'splitWhen',
    source: markup,
    predicate: '() => alert(1)',
    maxSplits: 'alert(1)',
  });
  const page = await openPage(t, `${site}/playground.html?${query}`);
  assert.equal(await field(page, 'source').inputValue(), markup);
  assert.equal(await page.locator('#fault-predicate').textContent(), 'Pick one from the list.');
  assert.equal(await page.locator('#injected, .drawing').count(), 0);

  await page.goto(`${site}/playground.html?operator=constructor`);
  assert.equal(await field(page, 'operator').inputValue(), 'mergeSorted');
});

test('the server of `npm run docs` has the diagrams, the playground and search', async (t) => {
  const { url, stop } = await startServer('tools/site', ['node_modules/vitepress/bin/vitepress.js', 'dev']);
  t.after(stop);
  const page = await openPage(t, url);
  await eventually(async () =>
    assert.ok(await page.locator('.vp-doc img').evaluate((image) => image.naturalWidth)),
  );
  await page.goto(`${url}/playground.html`);
  assert.match(await altOf(page), /^A, subscribed from 0/);
  await search(page);
});
