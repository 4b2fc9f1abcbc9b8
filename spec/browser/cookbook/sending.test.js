// Uploads, the NgRx effect, analytics and the rate limit.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { eventually, openPlainBrowser, serveExample } from '../support.js';
import { FAILURES, holding, MARKUP, open, pick, scratchFile, serverAt, TOO_LONG } from './scene.js';

describe('uploads', () => {
  const title = 'Three uploads at a time';
  const filesOf = (sizes) => sizes.map((size, i) => [`${i + 1}.bin`, size]);
  const rowsOf = (states) => states.map((state, i) => `${i + 1}.bin: ${state}`);
  const barsOf = ({ page }) => page.locator('progress').evaluateAll((bars) => bars.map(({ value }) => value));

  test('of six at once, three are sent and three wait, and all end as done', async (t) => {
    const scene = await open(t, title, holding);
    const files = filesOf([20e6, 20e6, 20e6, 5, 0, 7]);
    await pick(scene, files);
    await scene.shows(...rowsOf(['sending', 'sending', 'sending', 'waiting', 'waiting', 'waiting']));
    await eventually(async () =>
      assert.ok((await barsOf(scene)).slice(0, 3).every((bar) => bar > 0 && bar < 1)),
    );
    await scene.photograph('sending');
    await scene.order('release');
    await scene.shows(...rowsOf(Array(6).fill('done')));
    assert.deepEqual([await barsOf(scene), (await scene.stored()).files], [Array(6).fill(1), files]);
  });

  test('two files of one name are both kept, and the name stays text', async (t) => {
    const scene = await open(t, title, holding);
    await pick(scene, [[MARKUP, 3]]);
    await pick(scene, [[MARKUP, 4]]);
    await scene.shows(`${MARKUP}: sending`, `${MARKUP}: sending`);
    await scene.order('release');
    await scene.shows(`${MARKUP}: done`, `${MARKUP}: done`);
    await scene.hasStored('files', [
      [MARKUP, 3],
      [MARKUP, 4],
    ]);
  });

  test('one that fails says why, stops no other, and can be sent again', async (t) => {
    const scene = await open(t, title);
    for (const [i, [kind, sentence]] of FAILURES.entries()) {
      await scene.fault(kind, '1.bin');
      await (i === 0 ? pick(scene, filesOf([1, 2])) : scene.press('Try again'));
      await scene.shows(...rowsOf([`failed ${sentence}Try againRemove`, 'done']));
    }
    await scene.photograph('error');
    await scene.hasStored('files', [['2.bin', 2]]);
    await scene.press('Try again');
    await scene.shows(...rowsOf(['done', 'done']));
    await scene.hasStored('files', filesOf([1, 2]));
  });

  test('one that has changed on disk says so, fits a phone, and can be removed', async (t) => {
    const scene = await open(t, title, (server) => server.fault(500));
    const file = scratchFile(t, `${'long'.repeat(30)}.bin`, 'before');
    await scene.page.getByLabel('Files').setInputFiles(file.path);
    await scene.page.getByText('The server answered 500.').waitFor();
    file.change('and after');
    await scene.press('Try again');
    await scene.page.getByText('The file has changed. Pick it again.').waitFor();
    await scene.photograph('changed');
    await scene.fitsPhone();
    await scene.press('Remove');
    await scene.shows();
    await scene.page.reload();
    await scene.hasStored('files', []);
  });

  test('one that stalls fails, and one whose answer is lost is stored once', async (t) => {
    const scene = await open(t, title, holding);
    await pick(scene, [['a', 1]]);
    await scene.hasHad('PUT files?name=a open');
    await scene.page.clock.fastForward(TOO_LONG);
    await scene.shows('a: failed The server took too long.Try againRemove');
    await scene.fault('lost');
    await scene.order('release');
    await scene.press('Try again');
    await scene.shows('a: failed The connection failed.Try againRemove');
    await scene.press('Try again');
    await scene.shows('a: done');
    await scene.hasStored('files', [['a', 1]]);
  });

  test('they go on when the user leaves, and a reload gets a warning', async (t) => {
    const scene = await open(t, title, holding);
    await pick(scene, filesOf([1, 1, 1, 1]));
    await scene.leave();
    await scene.warnsOfReload();
    await scene.order('release');
    await scene.hasStored('files', filesOf([1, 1, 1, 1]));
    await scene.go();
    await scene.shows(...rowsOf(Array(4).fill('done')));
  });
});

test('NgRx: a burst is one request, and a failed one stops no later one', async (t) => {
  const scene = await open(t, 'Many NgRx actions, one request', (server) => server.fault(500));
  const openAll = (...ids) =>
    scene.page
      .locator('#recipe button')
      .evaluateAll((all, ids) => ids.forEach((id) => all[id - 1].click()), ids);
  const shows = (...states) => scene.shows(...states.map((state, i) => `Open message ${i + 1} ${state}`));
  await shows('unread', 'unread', 'unread');
  await openAll(1, 2);
  await shows('not confirmed', 'not confirmed', 'unread');
  await scene.photograph('error');
  await openAll(2, 3);
  await shows('not confirmed', 'read', 'read');
  await scene.hasHad('POST read failed', 'POST read answered');
  await scene.hasStored('read', [2, 3]);
});

describe('analytics', () => {
  const title = 'Analytics that survive a closed tab';
  const likes = (count) => Array(count).fill('like');

  test('are sent after ten seconds, and when the page is left', async (t) => {
    const scene = await open(t, title);
    await scene.press('Like');
    await scene.shows('1 to send');
    await scene.photograph('waiting');
    await scene.hasHad();
    await scene.leave();
    await scene.page.clock.fastForward(10_000);
    await scene.hasStored('events', likes(1));
    await scene.go();
    await scene.shows('0 to send');
    await scene.press('Like');
    await scene.press('Like');
    await scene.page.goto('about:blank');
    await scene.hasStored('events', likes(3));
  });

  test('are sent when the tab is really hidden, while it is, and when it is closed', async (t) => {
    const [url, browser] = [await serveExample(t, 'zoneless'), await openPlainBrowser(t)];
    const [server, other, page] = [serverAt(url), await browser.newPage(), await browser.newPage()];
    await page.goto(`${url}/#/cookbook/analytics`);
    const like = page.locator('#recipe button');
    await like.click();
    await server.hasHad();
    await other.bringToFront();
    await server.hasStored('events', likes(1));
    const likeUnseen = () => (document.querySelector('#recipe button').click(), document.visibilityState);
    assert.equal(await page.evaluate(likeUnseen), 'hidden');
    await server.hasStored('events', likes(2));

    await page.bringToFront();
    await like.click({ count: 2 });
    await page.close({ runBeforeUnload: true });
    await server.hasStored('events', likes(4));
  });

  test('outlive a 503 and a reload, and are stored once though a second tab sends them too', async (t) => {
    const scene = await open(t, title);
    await scene.fault(503);
    await scene.fault(429, 'events', 3_600_000);
    await scene.press('Like');
    await scene.page.clock.fastForward(10_000);
    await scene.hasRequest('failed', 2);
    await scene.page.reload();
    const other = await scene.secondTab();
    for (const tab of [scene, other]) await tab.shows('1 to send');
    await scene.page.clock.fastForward(10_000);
    for (const tab of [scene, other]) await tab.shows('0 to send');
    await scene.hasStored('events', likes(1));
    assert.equal(await scene.page.evaluate(() => localStorage.length), 0);
  });

  test('show an error while the server fails', async (t) => {
    const scene = await open(t, title, (server) =>
      server.fault(500).then(() => server.fault('slow', 'events', 4000)),
    );
    await scene.press('Like');
    await scene.page.clock.fastForward(10_000);
    await scene.shows('1 to send', 'The server answered 500. Trying again…');
    await scene.hasStored('events', []);
    await scene.photograph('failing');
    await scene.shows('0 to send');
    await scene.hasStored('events', likes(1));
  });

  test('are tried again and stored once, and those that are refused are counted', async (t) => {
    const scene = await open(t, title);
    for (const kind of [503, 429, 'lost']) await scene.fault(kind);
    await scene.press('Like');
    await scene.shows('1 to send');
    await scene.page.clock.fastForward(60_000);
    await scene.shows('0 to send');
    await scene.hasHad(...Array(3).fill('POST events failed'), 'POST events answered');
    await scene.hasStored('events', likes(1));
    await scene.fault(422);
    await scene.press('Like');
    await scene.page.clock.fastForward(60_000);
    await scene.shows('0 to send', '1 refused by the server');
    await scene.photograph('error');
  });
});

describe('the rate limit', () => {
  const title = 'An interceptor with a rate limit';
  const answered = (...ids) => ids.map((id) => `GET limited/${id} answered`);

  /** Time passes only when the test says so. */
  async function openPaused(t, prepare) {
    const scene = await open(t, title, prepare);
    await scene.page.getByRole('button', { name: 'Show 8' }).waitFor();
    await scene.page.clock.pauseAt((await scene.page.evaluate(() => Date.now())) + 5000);
    const pass = (milliseconds) => scene.page.clock.runFor(milliseconds);
    const click = (name) =>
      scene.page
        .getByRole('button', { name })
        .first()
        .dispatchEvent('click')
        .then(() => pass(20));
    return { ...scene, pass, click };
  }

  test('sends five requests a second', async (t) => {
    const scene = await openPaused(t);
    await scene.click('Show 8');
    await scene.pass(900);
    await scene.hasHad(...answered(1, 2, 3, 4, 5));
    await scene.pass(20);
    await scene.shows(
      ...[1, 2, 3, 4, 5, 6, 7, 8].map((id) => `Tile ${id}: ${id <= 5 ? 'loaded' : 'waiting'}`),
    );
    await scene.pass(100);
    await scene.hasHad(...answered(1, 2, 3, 4, 5, 6, 7, 8));
    await scene.page.clock.resume();
    await scene.endsWith('Tile 8: loaded');
    await scene.photograph('loaded');
  });

  test('never sends those that were cancelled while they waited, and the next goes within a second', async (t) => {
    const scene = await openPaused(t);
    await scene.click('Show 30');
    await scene.hasHad(...answered(1, 2, 3, 4, 5));
    await scene.click('Show 1 ');
    await scene.pass(1000);
    await scene.hasHad(...answered(1, 2, 3, 4, 5, 31));
    await scene.pass(20);
    await scene.shows('Tile 31: loaded');
  });

  test('has all wait out a 429, and then sends that request again', async (t) => {
    const scene = await openPaused(t, (server) => server.fault(429, 'limited/2', 10_000));
    await scene.click('Show 8');
    const before = [...answered(1, 3, 4, 5), 'GET limited/2 failed'];
    await scene.hasHad(...before);
    await scene.pass(9900);
    await scene.hasHad(...before);
    await scene.pass(200);
    await scene.hasHad(...before, ...answered(2, 6, 7, 8));
    await scene.pass(20);
    await scene.shows(...[1, 2, 3, 4, 5, 6, 7, 8].map((id) => `Tile ${id}: loaded`));
  });

  test('passes another failure to its caller alone', async (t) => {
    const scene = await open(t, title, (server) => server.fault(500, 'limited/2'));
    await scene.press('Show 8');
    await scene.endsWith('Tile 8: loaded');
    assert.equal((await scene.lines())[1], 'Tile 2: The server answered 500.Try again');
    await scene.photograph('error');
    await scene.press('Try again');
    await eventually(async () => assert.equal((await scene.lines())[1], 'Tile 2: loaded'));
  });
});
