import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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
const six = [
  'batchCount',
  'splitWhen',
  'mergeSortedBy',
  'interleaveAll',
  'partitionOnce',
  'fallbackIfEmptyFactory',
];

test('every page fits a phone, and shows its diagrams there at full size', async (t) => {
  const page = await openPage(t, site, { viewport: { width: 375, height: 700 } });
  const pages = readdirSync(join(root, 'docs'), { recursive: true }).filter((file) => file.endsWith('.md'));
  for (const path of pages.map((file) => file.replace('.md', '').replace('README', 'index'))) {
    assert.equal((await page.goto(`${site}/${path}.html`)).status(), 200);
    const faults = await page.evaluate(() => ({
      badImages: [...document.images]
        .filter((image) => !image.naturalWidth || !image.alt)
        .map(({ src }) => src),
      shrunk: [...document.images]
        .filter(({ src, width, naturalWidth }) => src.includes('svg') && width < naturalWidth)
        .map(({ alt }) => alt),
      overflows: document.documentElement.scrollWidth > innerWidth,
    }));
    assert.deepEqual({ path, ...faults }, { path, badImages: [], shrunk: [], overflows: false });
  }
});

test('every link within the site leads to a page, and to an anchor on it', async (t) => {
  const page = await openPage(t, site);
  const files = readdirSync(join(root, 'tools/site/.vitepress/dist'), { recursive: true });
  const { count, dead } = await page.evaluate(
    async (paths) => {
      const pages = new Map();
      for (const path of paths) {
        pages.set(path, new DOMParser().parseFromString(await (await fetch(path)).text(), 'text/html'));
      }
      const links = [...pages].flatMap(([from, parsed]) =>
        [...parsed.querySelectorAll('.vp-doc a')]
          .map((link) => ({ from, to: new URL(link.getAttribute('href'), location.origin + from) }))
          .filter(({ to }) => to.origin === location.origin),
      );
      const isDead = ({ to: { pathname, hash } }) => {
        const target = pages.get(pathname.replace(/\/$/, '/index.html'));
        return !target || (hash && !target.getElementById(decodeURIComponent(hash.slice(1))));
      };
      return { count: links.length, dead: links.filter(isDead).map(({ from, to }) => `${from}: ${to}`) };
    },
    files.filter((file) => file.endsWith('.html')).map((file) => `/${file}`),
  );
  assert.deepEqual(dead, []);
  assert.ok(count > 500, `only ${count} links`);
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
      return [boxes('text'), boxes('.in, .out, .error, .box, .name, .caption')].flatMap((all) =>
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
  const find = async (words, wanted, among) => {
    await page.locator('#localsearch-input').fill(words);
    await eventually(async () => {
      const links = await page
        .locator('.VPLocalSearchBox .result')
        .evaluateAll((all) => all.map(({ href }) => href));
      assert.ok(
        links.slice(0, among).some((link) => link.startsWith(`${site}/${wanted}`)),
        `${words} finds ${links}`,
      );
    });
  };
  for (const name of operatorPages) await find(name, `operators/${name}.html`, 1);
  await find('mergeSortedBy', 'operators/mergeSorted.html', 1);
  await find('interleaveAll', 'operators/interleave.html', 1);
  await find('my pipeline hangs', 'troubleshooting.html#my-pipeline-hangs', 1);
  for (const [words, wanted] of [
    ['autosave', 'cookbook/autosave.html'],
    ['rate limit', 'operators/concurrentMap.html#rate-limit'],
    ['pagination', 'operators/deferIterable.html'],
    ['chunk', 'operators/batchCount.html'],
    ['backpressure', 'backpressure.html'],
    ['split in two', 'operators/partitionOnce.html'],
    ['deadlock', 'troubleshooting.html'],
    ['hang', 'troubleshooting.html'],
  ]) {
    await find(words, wanted, 3);
  }
});

test('each operator page leads to its operator in the playground', async (t) => {
  const page = await openPage(t, site);
  for (const name of operatorPages.filter((name) => name !== 'readLines')) {
    await page.goto(`${site}/operators/${name}.html`);
    await page.getByRole('link', { name: 'Try it in the playground' }).click();
    const [firstName] = /(?<=^# )\w+/.exec(readFileSync(join(root, `docs/operators/${name}.md`), 'utf8'));
    assert.equal(await field(page, 'operator').inputValue(), firstName);
    assert.match(await altOf(page), / at \d+\.$/);
  }
});

test('the playground redraws as one types, and its link brings the same back', async (t) => {
  const page = await openPage(t, `${site}/playground.html`, {
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  await field(page, 'operator').selectOption('batchCount');
  await field(page, 'source').fill('-1-2-3-----#');
  await field(page, 'size').fill('2');
  await field(page, 'maxWait').fill('4');
  assert.match(await altOf(page), /output: \[1, 2\] at 3, \[3\] at 9, fails at 11\.$/);
  await field(page, 'maxWait').fill('');
  await field(page, 'flushOnError').selectOption('false');
  await field(page, 'unsubscribe').fill('10');
  const alt = await altOf(page);
  assert.match(alt, /output, subscribed from 0 to 10: \[1, 2\] at 3\.$/);

  await page.getByRole('button', { name: 'Copy link' }).click();
  const shared = await openPage(t, await page.evaluate(() => navigator.clipboard.readText()));
  assert.equal(await altOf(shared), alt);
});

test('the playground draws a full consumer, a pause and the workers', async (t) => {
  const page = await openPage(t, `${site}/playground.html?operator=orderedMap&source=12|&writeTakes=3`);
  assert.match(
    await altOf(page),
    /consumer is full from 0 to 6\. worker is busy with 1 from 0 to 3, with 2 from 3 to 6\./,
  );
  await field(page, 'operator').selectOption('pull');
  await field(page, 'resumeAt').fill('7');
  assert.match(await altOf(page), /paused\$ is true from 3 to 7\. .* 2 at 7, 3 at 7/);
  await field(page, 'resumeAt').fill('3');
  assert.match(await page.locator('#fault-resumeAt').textContent(), /earlier time/);
});

const playing = (t, query, options) =>
  openPage(t, `${site}/playground.html?${new URLSearchParams(query)}`, options);

test('unsubscribing stops every operator of the playground', async (t) => {
  const page = await playing(t, {});
  for (const name of await field(page, 'operator').locator('option').allTextContents()) {
    await field(page, 'operator').selectOption(name);
    await field(page, 'unsubscribe').fill('4');
    const alt = await altOf(page);
    const lanes = alt.split(/(?<=\.) /).filter((lane) => lane.includes(': '));
    const ends = lanes.map((lane) =>
      Number(/(?:from \d+ to|completes at|fails.*? at) (\d+)/.exec(lane)?.[1]),
    );
    assert.equal(Math.max(...ends), 4, `${name}: ${alt}`);
  }
});

test('an arrow follows the value itself, though another is equal to it', async (t) => {
  for (const [query, told] of [
    [
      { operator: 'mergeSorted', A: '---2---4-|', B: '-2---3---|', maxWait: '' },
      /^A: 2 at 3, 4 at 7 \(held until 9\), [^:]*: 2 at 1 \(held until 7\), 3 at 5 \(held until 7\)/,
    ],
    [
      { operator: 'latestMap', source: '111|' },
      /: 1 at 0 \(held until 5\), 1 at 1 \(dropped\), 1 at 2 \(held until 10\)/,
    ],
    [
      { operator: 'splitLines', source: 'aan|' },
      /: "a" at 0 \(held until 2\), "a" at 1 \(held until 2\).* "aa" at 2/,
    ],
    [{ operator: 'except', A: '313|', B: '1|' }, /output[^:]*: 3 at 1, completes/],
  ]) {
    assert.match(await altOf(await playing(t, query)), told);
  }
});

test('interleaveAll has an outer stream, and mergeSortedBy a source', async (t) => {
  const page = await playing(t, { operator: 'interleaveAll', outer: 'AB|', A: 'ab|', B: '12|' });
  assert.match(
    await altOf(page),
    /^outer: A at 0, B at 1, .* output[^:]*: a at 0, 1 at 1, b at 2, 2 at 2, completes at 3\.$/,
  );
  await field(page, 'outer').fill('Ax');
  assert.match(await page.locator('#fault-outer').textContent(), /“x” is not a marble. Use - A B/);
  await field(page, 'operator').selectOption('mergeSortedBy');
  assert.match(page.url(), /operator=mergeSortedBy/);
  const svg = decodeURIComponent(await page.locator('.drawing img').getAttribute('src'));
  assert.match(svg, /A\.pipe\(mergeSortedBy\(\(x\) =&#62; x, \[B\]\)\)/);
});

test('a stretch of time is read as RxJS reads it, and a large number as a number', async (t) => {
  const page = await playing(t, {
    operator: 'batchCount',
    source: 'a 10ms b|',
    size: '10000000',
    maxWait: '',
  });
  assert.match(await altOf(page), /output[^:]*: \[a, b\] at 12, completes at 12\.$/);
});

test('after a click on Playground, the address and the copied link still lead to this picture', async (t) => {
  const permissions = ['clipboard-read', 'clipboard-write'];
  const page = await playing(t, { operator: 'splitWhen', source: '70|' }, { permissions });
  const alt = await altOf(page);
  // The first click makes the component anew, and the second does not.
  for (let clicks = 0; clicks < 2; clicks++) {
    await page.locator('.VPNavBarMenuLink', { hasText: 'Playground' }).click();
    await eventually(async () =>
      assert.match(await page.evaluate(() => location.search), /operator=splitWhen/),
    );
  }
  await page.getByRole('button', { name: 'Copy link' }).click();
  const shared = await openPage(t, await page.evaluate(() => navigator.clipboard.readText()));
  assert.deepEqual([await altOf(page), await altOf(shared)], [alt, alt]);
});

test('on a phone the playground draws at full size', async (t) => {
  const page = await playing(t, {}, { viewport: { width: 390, height: 800 } });
  const image = page.locator('.drawing img');
  assert.equal((await image.boundingBox()).width, await image.evaluate(({ naturalWidth }) => naturalWidth));
});

test('the front page has the install line and the six in one screen, and the sidebar every page, the six first', async (t) => {
  const page = await openPage(t, site, { viewport: { width: 1280, height: 720 } });
  const { y, height } = await page.locator('.vp-doc table').boundingBox();
  assert.ok(y + height <= 720, `the table ends at ${y + height}`);
  const links = await page
    .locator('.VPSidebar a[href*=operators]')
    .evaluateAll((all) => all.map(({ href }) => href));
  assert.deepEqual(links.map((link) => /(\w+)\.html$/.exec(link)[1]).sort(), [...operatorPages].sort());
  const titles = await page.locator('.VPSidebar a').allTextContents();
  assert.deepEqual(
    titles.slice(0, 6).map((title) => title.split(',')[0]),
    six,
  );
});

test('bad input gets a message beside its field', async (t) => {
  const page = await openPage(t, `${site}/playground.html?operator=batchCount`);
  for (const [name, text, faulty, message] of [
    ['source', '-1-(2', 'source', /Each \( needs its own \)/],
    ['source', '-1|2', 'source', /No marble can follow/],
    ['source', '(1-2)', 'source', /No time passes/],
    ['source', '-^1', 'source', /has no \^.*unsubscribe at/],
    ['source', 'a 10ms|', 'source', /a space on each side of 10ms/],
    ['source', "a'", 'source', /“'” is not a marble/],
    ['source', '-'.repeat(61), 'source', /at most 60/],
    ['size', '-1', 'size', /whole number/],
    ['maxWait', '99999', 'maxWait', /at most 60/],
    ['maxWait', '10000000', 'maxWait', /at most 60/],
    ['size', '0', 'size', /batchCount: size must be a whole number of 1 or more/],
    ['maxWeight', '5', 'weight', /weight, with maxWeight, must be/],
    ['source', 'a 1s', 'source', /a space on each side of 1s/],
    ['source', 'a2m b|', 'source', /a space on each side of 2m/],
    ['source', 'a 1s b', 'source', /at most 60/],
    ['source', 'a 1.5ms b', 'source', /whole milliseconds/],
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
  assert.match(await page.locator('#fault-operator').textContent(), /There is no “constructor”/);
  assert.equal(await page.locator('.drawing').count(), 0);
  await field(page, 'operator').selectOption('splitAt');
  assert.match(await altOf(page), /^source/);
});

test('what was typed is still there after a look at another operator', async (t) => {
  const page = await playing(t, { operator: 'batchCount' });
  await field(page, 'source').fill('-7-8|');
  for (const name of ['splitWhen', 'batchCount']) await field(page, 'operator').selectOption(name);
  assert.equal(await field(page, 'source').inputValue(), '-7-8|');
});

test("a form that is at fault shows no other operator's picture", async (t) => {
  const page = await playing(t, { operator: 'batchCount' });
  const own = await altOf(page);
  await field(page, 'size').fill('0');
  for (const name of ['splitWhen', 'batchCount']) await field(page, 'operator').selectOption(name);
  assert.equal(await altOf(page), own);
});

test('a value that is held is not drawn as dropped, though it would fail the merge', async (t) => {
  const page = await playing(t, { operator: 'mergeSortedBy', A: '-0-1-b--|', B: '' });
  assert.doesNotMatch(await altOf(page), /dropped/);
  assert.match(await altOf(page), /b at 5 \([^)]*held/);
});

test('every control of the playground shows the focus of the keyboard', async (t) => {
  const page = await playing(t, {});
  await field(page, 'operator').focus();
  const seen = [];
  for (;;) {
    await page.keyboard.press('Tab');
    const control = page.locator('.playground :is(input, select, button, pre, .scroller):focus');
    if ((await control.count()) === 0) break;
    seen.push(await control.evaluate((node) => [node.type, getComputedStyle(node).outlineStyle]));
  }
  assert.ok(seen.some(([type]) => type === 'radio'));
  assert.deepEqual(
    seen.filter(([, outline]) => outline === 'none'),
    [],
  );
});

test('no field cuts off a choice, but for one that is wider than a phone and ends in an ellipsis', async (t) => {
  for (const width of [1280, 390]) {
    const page = await playing(t, {}, { viewport: { width, height: 800 } });
    for (const name of await field(page, 'operator').locator('option').allTextContents()) {
      await field(page, 'operator').selectOption(name);
      const cut = await page.locator('.playground select').evaluateAll((all) =>
        all
          .filter((select) => {
            const given = select.offsetWidth;
            select.style.width = 'max-content';
            const needed = select.offsetWidth;
            select.style.width = '';
            const isExcused = needed > innerWidth && getComputedStyle(select).textOverflow === 'ellipsis';
            return (needed > given && !isExcused) || select.getBoundingClientRect().right > innerWidth;
          })
          .map(({ id }) => id),
      );
      assert.deepEqual({ width, name, cut }, { width, name, cut: [] });
    }
  }
});

test('a diagram has its room before it has loaded, so a link lands on its heading', async (t) => {
  const page = await openPage(t, 'about:blank');
  let load;
  const loading = new Promise((resolve) => (load = resolve));
  await page.route('**/*.svg', (route) => loading.then(() => route.continue()));
  await page.goto(`${site}/operators/mergeSorted.html`, { waitUntil: 'domcontentloaded' });
  const layout = () =>
    page.evaluate(async () => {
      await document.fonts.ready;
      return [...document.images].map(({ complete, offsetHeight }) => ({ complete, offsetHeight }));
    });
  const before = await layout();
  load();
  await page.waitForLoadState('load');
  assert.ok(before.some(({ complete }) => !complete));
  assert.deepEqual(
    await layout(),
    before.map((image) => ({ ...image, complete: true })),
  );
});

test('the first cure for a hang leads to code', async (t) => {
  const page = await openPage(t, `${site}/troubleshooting.html`);
  await page.locator('.vp-doc li a').first().click();
  await page.locator('.vp-doc pre', { hasText: 'maxIdle:' }).first().waitFor();
});

test('the inputs of each of the six are in view together with the output', async (t) => {
  for (const width of [1280, 390]) {
    for (const operator of six) {
      const page = await playing(t, { operator }, { viewport: { width, height: 800 } });
      const { y, height } = await page.locator('.drawing img').boundingBox();
      const inputs = await page
        .locator('.row input')
        .evaluateAll((all) => all.map((input) => input.getBoundingClientRect().bottom));
      assert.ok(
        Math.max(...inputs) <= y && y + height <= 800,
        `${operator} at ${width} px ends at ${y + height}`,
      );
    }
  }
});

test('one wide marble leaves the output in view', async (t) => {
  const query = { operator: 'splitWhen', source: '-1-2-3-4-5-6-7-00-|' };
  const page = await playing(t, query, { viewport: { width: 1280, height: 800 } });
  const [frame, image] = await Promise.all(
    ['.drawing', '.drawing img'].map((part) => page.locator(part).boundingBox()),
  );
  assert.ok(image.width <= frame.width, `${image.width} px`);
});

test('on a phone a diagram says that it scrolls, and keeps the names of its lanes', async (t) => {
  for (const path of ['operators/interleave.html', 'playground.html?operator=interleaveAll']) {
    const page = await openPage(t, `${site}/${path}`, { viewport: { width: 390, height: 800 } });
    const diagram = page.locator('.diagram').first();
    await diagram.getByText('Scroll for more').waitFor();
    await diagram.locator('.scroller').evaluate((scroller) => scroller.scrollTo(1000, 0));
    await diagram.getByText('Scroll back').waitFor();
    const { x } = await diagram.getByText('output').boundingBox();
    assert.ok(x >= 0 && x < 40, `the name is at ${x}`);
    assert.equal(await diagram.locator('.name').count(), 4);
  }
});

test('the test that is copied for each of the six compiles under strict, and passes', async (t) => {
  const folder = join(root, '.cache/copied');
  mkdirSync(folder, { recursive: true });
  t.after(() => rmSync(folder, { recursive: true }));
  const page = await playing(t, {}, { permissions: ['clipboard-read', 'clipboard-write'] });
  const files = [];
  for (const operator of six) {
    await field(page, 'operator').selectOption(operator);
    for (const dialect of ['TestScheduler', 'rxjs-marbles']) {
      await page.getByLabel(dialect).check();
      await page.getByRole('button', { name: 'Copy test' }).click();
      await page.getByRole('button', { name: 'Copied' }).waitFor();
      const code = await page.evaluate(() => navigator.clipboard.readText());
      assert.ok(code.includes(operator) && code.includes(dialect), code);
      files.push(join(folder, `${operator}.${dialect}.spec.ts`));
      writeFileSync(files.at(-1), code);
    }
  }
  const run = (...args) => execFileSync('npx', args, { cwd: root, encoding: 'utf8', stdio: 'pipe' });
  run(
    'tsc',
    '--strict',
    '--noEmit',
    '--skipLibCheck',
    '--module',
    'preserve',
    '--target',
    'es2022',
    '--types',
    'jest',
    ...files,
  );
  assert.equal(JSON.parse(run('jest', '--roots', folder, '--json')).numPassedTests, 12);
});

test('the server of `npm run docs` has the diagrams, the playground and search', async (t) => {
  const { url, stop } = await startServer('tools/site', ['node_modules/vitepress/bin/vitepress.js', 'dev']);
  t.after(stop);
  const page = await openPage(t, url);
  await eventually(async () =>
    assert.ok(
      await page
        .locator('.vp-doc img')
        .first()
        .evaluate((image) => image.naturalWidth),
    ),
  );
  await page.goto(`${url}/playground.html`);
  assert.match(await altOf(page), /^source: /);
  await search(page);
});
