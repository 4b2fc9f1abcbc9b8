import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { eventually, openPage, serveExample } from './support.js';

const SERVICES = ['gateway', 'stock', 'billing'];

/** A production build, on a feed server of its own that starts paused. */
async function open(t, build, query = '') {
  const url = await serveExample(t, build);
  const page = await openPage(t, `${url}/${query}`);
  const stats = async () => (await fetch(`${url}/api/stats`)).json();
  const press = (card, name) => page.locator(`#${card}`).getByRole('button', { name, exact: true }).click();
  const counts = async (kind) =>
    (await page.locator(`app-feed-controls .${kind}`).allTextContents()).map((text) =>
      Number(text.replace(/\D/g, '')),
    );
  const rows = (pane) =>
    page.locator(`#${pane} li[data-seq]`).evaluateAll((items) =>
      items.map((item) => ({
        service: item.querySelector('b').textContent,
        seq: Number(item.dataset.seq),
        time: Number(item.dataset.time),
        late: !!item.querySelector('mark'),
      })),
    );

  return {
    page,
    stats,
    press,
    counts,
    rows,
    figure: async (selector) => Number((await page.locator(selector).textContent()).replace(/\D/g, '')),
    live: () => eventually(async () => assert.equal(await page.locator('.status.live').count(), 3)),
    /** Waits until each of the services named has shown `more` further events. */
    async flow(more, services = SERVICES) {
      const before = await counts('received');
      await eventually(async () => {
        const now = await counts('received');
        assert.ok(SERVICES.every((service, i) => !services.includes(service) || now[i] >= before[i] + more));
      });
    },
    /** Pauses the server, and waits until the page has counted exactly what was sent. */
    async account() {
      await press('rate', '0');
      await page.locator('#rate [aria-pressed=true]', { hasText: /^\s*0\s*$/ }).waitFor();
      const { produced } = await stats();
      await eventually(async () => assert.deepEqual(await counts('received'), produced));
      assert.equal(await page.locator('.missed').count(), 0);
      return produced;
    },
  };
}

const sum = (numbers) => numbers.reduce((a, b) => a + b);

const assertNewestFirst = (rows) =>
  assert.deepEqual(
    rows,
    [...rows].sort((a, b) => b.time - a.time),
  );

for (const build of ['zoneless', 'zone']) {
  describe(`the console, ${build}`, () => {
    test('rows are in time order, and every event sent is in a pane once', async (t) => {
      const app = await open(t, build);
      await app.live();
      assert.equal(await app.page.evaluate(() => 'Zone' in globalThis), build === 'zone');
      await app.press('rate', '6');
      await app.flow(3);
      const produced = await app.account();

      const [timeline, alerts] = [await app.rows('timeline'), await app.rows('alerts')];
      assertNewestFirst(timeline);
      // The list sorts itself, so it is the absence of late rows that shows that the merge had them in order.
      assert.deepEqual(await app.counts('late'), [0, 0, 0]);
      assert.ok(alerts.length > 0);
      SERVICES.forEach((service, i) => {
        const seqs = [...timeline, ...alerts].filter((row) => row.service === service).map(({ seq }) => seq);
        assert.deepEqual(
          seqs.sort((a, b) => a - b),
          Array.from({ length: produced[i] }, (_, n) => n + 1),
        );
      });

      const digest = (await app.rows('digest')).map(({ service }) => service);
      assert.deepEqual(digest, ['gateway', 'billing', 'gateway', 'billing', 'gateway', 'billing']);
      const steps = await app.page
        .locator('#orders li')
        .last()
        .locator('i')
        .evaluateAll((all) => all.map(({ title }) => title));
      assert.match(steps.join('\n'), /^Order 1001: received\n(Order 1001: .*\n){2,4}Order 1001: confirmed$/);
    });

    test('there is one connection per feed, and none once the component is destroyed', async (t) => {
      const app = await open(t, build);
      await app.live();
      const { open: connections, accepted } = await app.stats();
      assert.deepEqual(
        [connections, accepted],
        [
          [1, 1, 1],
          [1, 1, 1],
        ],
      );
      await app.page.getByRole('button', { name: 'Close console' }).click();
      await eventually(async () => assert.deepEqual((await app.stats()).open, [0, 0, 0]));
      await app.page.getByRole('button', { name: 'Open console' }).click();
      await app.live();
      assert.deepEqual((await app.stats()).accepted, [2, 2, 2]);
    });

    test('with one feed stalled the others flow, and its events then count as late', async (t) => {
      const app = await open(t, build);
      await app.live();
      await app.press('billing', 'Stall');
      await app.page.locator('#billing .stalled').waitFor();
      await app.press('rate', '60');
      await app.flow(10, ['gateway', 'stock']);
      assert.equal((await app.counts('received'))[2], 0);
      await app.press('billing', 'Resume');
      await app.account();
      assert.ok((await app.counts('late'))[2] > 0);
      assertNewestFirst(await app.rows('timeline'));
    });

    test('after reconnections under load nothing is missing or doubled, and the list stays bounded', async (t) => {
      const app = await open(t, build);
      await app.live();
      await app.press('rate', '2,000');
      for (const [i, service] of SERVICES.entries()) {
        await app.flow(50);
        await app.press(service, 'Drop connection');
        await eventually(async () => assert.equal((await app.stats()).accepted[i], 2));
      }
      await app.flow(50);
      await app.account();
      assert.deepEqual((await app.stats()).open, [1, 1, 1]);
      await eventually(async () => assert.equal((await app.rows('timeline')).length, 100));
    });

    test('Pause holds the timeline, counts what waits, and resumes with none lost', async (t) => {
      const app = await open(t, build);
      await app.live();
      await app.press('timeline', 'Pause');
      await app.press('rate', '6');
      await app.flow(2);
      const sent = sum(await app.account());
      const held = sent - (await app.rows('alerts')).length;
      await eventually(async () => assert.equal(await app.figure('.waiting'), held));
      assert.deepEqual(await app.rows('timeline'), []);
      await app.press('timeline', 'Resume');
      await eventually(async () => assert.equal((await app.rows('timeline')).length, held));
    });

    test('a feed that shuffles and repeats is mended, also across a reconnection', async (t) => {
      const app = await open(t, build);
      await app.live();
      await app.press('gateway', 'Shuffle');
      await app.page.locator('#gateway [aria-pressed=true]').waitFor();
      await app.press('rate', '60');
      await app.flow(20, ['gateway']);
      await app.press('gateway', 'Drop connection');
      await eventually(async () => assert.equal((await app.stats()).accepted[0], 2));
      await app.flow(20, ['gateway']);
      await app.account();
      assert.ok((await app.figure('#gateway .mended')) >= 10);
      assert.equal(await app.page.locator('.mended').count(), 1);
    });

    test('the batches of a slow save grow with the rate, and every event is saved once', async (t) => {
      const app = await open(t, build);
      await app.live();
      await app.press('rate', '6');
      await eventually(async () => assert.ok((await app.figure('#saving .total')) >= 3));
      assert.ok((await app.figure('#saving .last')) < 50);
      await app.press('rate', '2,000');
      await eventually(async () => assert.ok((await app.figure('#saving .last')) > 200));
      const sent = sum(await app.account());
      await eventually(async () =>
        assert.deepEqual([await app.figure('#saving .total'), (await app.stats()).saved], [sent, sent]),
      );
    });

    test('a cache hit makes no request', async (t) => {
      const app = await open(t, build);
      await app.page.getByText('gateway by hour, from the server').waitFor();
      await app.press('history', 'billing');
      await app.page.getByText('billing by hour, from the server').waitFor();
      await app.press('history', 'gateway');
      await app.page.getByText('gateway by hour, from the cache').waitFor();
      assert.equal((await app.stats()).historyRequests, 2);
    });

    test("markup in an event's message shows as text", async (t) => {
      const app = await open(t, build);
      await app.live();
      await app.press('rate', '60');
      await app.page.locator('#timeline').getByText('<img src=x onerror=alert(1)>').first().waitFor();
      assert.equal(await app.page.locator('img').count(), 0);
    });
  });
}

describe('with zone.js', () => {
  test('an app subscribed to an idle batchCount with maxWait becomes stable, and still batches', async (t) => {
    const { page } = await open(t, 'stability');
    await page.locator('body.stable').waitFor();
    assert.equal(await page.locator('output').textContent(), '0');
    await page.getByRole('button').click();
    await page.locator('output', { hasText: '1' }).waitFor();
  });

  test('the control: with bufferTime it is still not stable after 40 empty batches', async (t) => {
    const { page } = await open(t, 'stability', '?bufferTime');
    await eventually(async () => assert.ok(Number(await page.locator('output').textContent()) >= 40));
    assert.equal(await page.locator('body.stable').count(), 0);
  });

  test('the console becomes stable, with its feeds open', async (t) => {
    const app = await open(t, 'zone');
    await app.live();
    await app.page.locator('body.stable').waitFor();
  });
});
