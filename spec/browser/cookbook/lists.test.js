// The recipes that load a list or a value.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { eventually } from '../support.js';
import { FAILURES, holding, open, TOO_LONG } from './scene.js';

/** `reload` makes the recipe ask again. It must explain each failure, also silence, and then recover. */
async function failsAndRecovers(scene, match, reload, expected) {
  for (const [i, [kind, sentence]] of FAILURES.entries()) {
    await scene.fault(kind, match);
    await (i === 0 ? reload() : scene.press('Try again'));
    await scene.endsWith(`Not loaded. ${sentence}`);
    if (i === 0) await scene.photograph('error');
  }
  await scene.order('hold');
  await scene.press('Try again');
  await scene.endsWith('Loading…');
  await scene.page.clock.fastForward(TOO_LONG);
  await scene.endsWith('Not loaded. The server took too long.');
  await scene.order('release');
  await scene.press('Try again');
  await expected();
}

describe('infinite scroll', () => {
  const title = 'Infinite scroll over two APIs';
  const scrollDown = ({ page }) =>
    page.locator('app-infinite-scroll').evaluate((list) => list.scrollBy(0, 1e6));
  const pagesOf = (...numbers) =>
    numbers.flatMap((page) => ['news', 'blog'].map((api) => `GET ${api}?page=${page} answered`));
  const posts = async (scene) => (await scene.lines()).slice(0, -1);

  async function reachesTheEnd(scene) {
    await eventually(
      async () => (await scrollDown(scene), assert.equal((await scene.lines()).at(-1), 'No more posts')),
    );
    const shown = await posts(scene);
    assert.deepEqual([shown.length, shown], [200, [...new Set(shown)].sort().reverse()]);
  }

  test('stays one screenful ahead of the user, down to the last post and an end', async (t) => {
    const scene = await open(t, title, holding);
    await scene.shows('Loading…');
    await scene.order('release');
    await scene.hasHad(...pagesOf(1, 2));
    assert.equal((await posts(scene)).length, 15);
    await scene.photograph('loaded');
    await scrollDown(scene);
    await scene.hasHad(...pagesOf(1, 2, 3));
    assert.equal((await posts(scene)).length, 30);
    await reachesTheEnd(scene);
    assert.equal((await scene.requests()).length, 22);
  });

  test('fills a tall window by itself, and no more', async (t) => {
    const scene = await open(t, title, undefined, { height: 2400 });
    await scene.hasHad(...pagesOf(1, 2, 3, 4));
    const isFull = (list) => list.scrollHeight > list.clientHeight;
    assert.deepEqual(
      [await scene.page.locator('app-infinite-scroll').evaluate(isFull), (await posts(scene)).length],
      [true, 60],
    );
  });

  for (const count of [3, 35]) {
    test(`shows no error and no post twice when ${count} new posts shift the pages`, async (t) => {
      const scene = await open(t, title);
      await scene.hasHad(...pagesOf(1, 2));
      await scene.order('publish', { count });
      await reachesTheEnd(scene);
    });
  }

  test('keeps its posts when a page fails, and goes on with that page', async (t) => {
    const scene = await open(t, title);
    await scene.hasHad(...pagesOf(1, 2));
    const reload = () =>
      eventually(async () => (await scrollDown(scene), assert.equal((await posts(scene)).length, 30))).then(
        () => scrollDown(scene),
      );
    await failsAndRecovers(scene, 'news?page=3', reload, () => reachesTheEnd(scene));
  });

  test('cancels a page when the user leaves', async (t) => {
    const scene = await open(t, title);
    await scene.hasHad(...pagesOf(1, 2));
    await scene.order('hold');
    await scrollDown(scene);
    await scene.hasHad(...pagesOf(1, 2), 'GET news?page=3 open');
    await scene.leave();
    await scene.hasHad(...pagesOf(1, 2), 'GET news?page=3 cancelled');
  });
});

describe('tabs over one request', () => {
  const title = 'Two tabs over one request';

  test('make one, even if switched while it loads, and another on demand', async (t) => {
    const scene = await open(t, title, holding);
    await scene.hasHad('GET orders open');
    for (const tab of ['Open', 'Paid', 'Open']) {
      await scene.press(tab);
      await scene.shows('Loading…');
    }
    await scene.hasHad('GET orders open');
    await scene.order('release');
    for (let round = 0; round < 2; round++) {
      await scene.shows('Order 2', 'Order 4');
      await scene.press('Paid');
      await scene.shows('Order 1', 'Order 3');
      await scene.press('Open');
    }
    await scene.hasHad('GET orders answered');
    await scene.press('Refresh');
    await scene.press('Paid');
    await scene.shows('Order 1', 'Order 3', 'Order 5');
    await scene.photograph('loaded');

    await scene.order('hold');
    await scene.press('Refresh');
    await scene.hasHad('GET orders answered', 'GET orders answered', 'GET orders open');
    await scene.leave();
    await scene.hasHad('GET orders answered', 'GET orders answered', 'GET orders cancelled');
  });

  test('show an error in both, and try again', async (t) => {
    const scene = await open(t, title, (server) => server.fault(500));
    await scene.press('Open');
    await scene.shows('Not loaded. The server answered 500.');
    await scene.hasHad('GET orders failed');
    await failsAndRecovers(
      scene,
      'orders',
      () => scene.press('Try again'),
      () => scene.shows('Order 2', 'Order 4'),
    );
  });
});

describe('the store first', () => {
  const title = 'The store first, else HTTP';

  test('makes a request only on a miss', async (t) => {
    const scene = await open(t, title);
    await scene.shows('user-1');
    for (const id of [2, 1, 2]) {
      await scene.press(`User ${id}`);
      await scene.shows(`user-${id}`);
    }
    const earlier = ['GET user/1 answered', 'GET user/2 answered'];
    await scene.hasHad(...earlier);
    await scene.photograph('loaded');
    await scene.order('hold');
    await scene.press('User 3');
    await scene.hasHad(...earlier, 'GET user/3 open');
    await scene.leave();
    await scene.hasHad(...earlier, 'GET user/3 cancelled');
  });

  test('follows the store afterwards', async (t) => {
    const scene = await open(t, title);
    await scene.shows('user-1');
    await scene.press('Rename');
    await scene.shows('renamed');
    await scene.hasHad('GET user/1 answered');
  });

  test('explains a failure, and stores none', async (t) => {
    const scene = await open(t, title);
    await scene.shows('user-1');
    await failsAndRecovers(
      scene,
      'user/2',
      () => scene.press('User 2'),
      () => scene.shows('user-2'),
    );
  });

  test('does not let a slow answer overwrite what has reached the store', async (t) => {
    const scene = await open(t, title, holding);
    await scene.hasHad('GET user/1 open');
    await scene.press('Rename');
    await scene.hasHad('GET user/1 cancelled');
    await scene.shows('renamed');
  });
});

describe('one request for many components', () => {
  const title = 'One request for many components';
  const PROBLEM = 'Some names are not loaded.';
  const by = (...names) => names.map((name) => `Comment by ${name}`);

  test('is cancelled when all have gone', async (t) => {
    const scene = await open(t, title, holding);
    const request = 'GET names?id=1&id=2&id=3&id=99';
    await scene.hasHad(`${request} open`);
    await scene.shows(...by(...Array(5).fill('…')));
    await scene.leave();
    await scene.hasHad(`${request} cancelled`);
    await scene.order('release');
    await scene.go();
    await scene.shows(...by('user-1', 'user-2', 'user-1', 'user-3', 'someone'));
    await scene.hasHad(`${request} cancelled`, `${request} answered`);
    await scene.photograph('loaded');
  });

  test("when one of two batches fails, only that one's callers wait, and one button asks again for all", async (t) => {
    const scene = await open(t, title);
    await scene.endsWith('Comment by someone');
    await scene.fault(500, 'id=4&');
    await scene.fault('slow', 'id=63', 500);
    await scene.press('Show 60');
    const names = Array.from({ length: 60 }, (_, i) => `user-${i + 4}`);
    await scene.shows(PROBLEM, ...by(...names.map((name, i) => (i < 50 ? '…' : name))));
    assert.equal(await scene.page.getByRole('button', { name: 'Try again' }).count(), 1);
    await scene.photograph('error');
    assert.deepEqual((await scene.requests()).map((line) => line.split(' ')[2]).sort(), [
      'answered',
      'answered',
      'failed',
    ]);
    await scene.press('Try again');
    await scene.shows(...by(...names));
    assert.equal((await scene.requests()).length, 4);
  });

  test('gives up on a silent server', async (t) => {
    const scene = await open(t, title, holding);
    await scene.hasRequest('open');
    await scene.page.clock.fastForward(TOO_LONG);
    await scene.shows(PROBLEM, ...by(...Array(5).fill('…')));
    await scene.order('release');
    await scene.leave();
    await scene.go();
    await scene.shows(...by('user-1', 'user-2', 'user-1', 'user-3', 'someone'));
  });
});
