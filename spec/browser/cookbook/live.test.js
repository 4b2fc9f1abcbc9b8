// The streamed answer, the ticker and the chat.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { eventually } from '../support.js';
import { holding, MARKUP, open, TOO_LONG } from './scene.js';

describe('a streamed answer', () => {
  const title = 'A streamed answer, with Stop';
  const WHOLE =
    `You asked: ${MARKUP} A source that cannot be paused fills the heap when its consumer is slow. ` +
    'A valve lets the consumer say when it has enough, so only a few values are ever on their way. ✓';

  async function ask(t, prepare) {
    const scene = await open(t, title, prepare);
    await scene.page.getByLabel('Question').fill(MARKUP);
    await scene.press('Ask');
    return scene;
  }

  /** Lets some words come, and then makes the server quiet in the middle of a line. */
  async function askAndHold(t) {
    const scene = await ask(t);
    await eventually(async () => assert.match((await scene.lines())[0], /^You asked: \S/));
    await scene.order('hold');
    await scene.hasHad('POST answer open');
    const [part, state] = await scene.lines();
    assert.deepEqual([WHOLE.startsWith(part), part.length < WHOLE.length, state], [true, true, 'Answering…']);
    return { ...scene, part };
  }

  test('grows to the whole text, each piece once', async (t) => {
    const scene = await ask(t);
    await scene.shows(WHOLE, 'Done');
    await scene.photograph('done');
    await scene.hasHad('POST answer answered');
  });

  test('Stop closes a quiet connection, and keeps the whole pieces', async (t) => {
    const scene = await askAndHold(t);
    await scene.press('Stop');
    await scene.hasHad('POST answer cancelled');
    await scene.shows(scene.part, 'Stopped');
  });

  test('so does leaving, and so does Stop before the answer has begun', async (t) => {
    const scene = await askAndHold(t);
    await scene.leave();
    await scene.hasHad('POST answer cancelled');
    await scene.go();
    await scene.press('Ask');
    await scene.hasRequest('open');
    await scene.press('Stop');
    await scene.hasHad('POST answer cancelled', 'POST answer cancelled');
  });

  for (const [what, breakIt] of [
    ['is cut', (scene) => scene.order('cut')],
    ['ends early', (scene) => scene.order('close')],
    ['goes silent', (scene) => scene.page.clock.fastForward(TOO_LONG)],
  ]) {
    test(`one that ${what} is not shown as done, and can be asked again`, async (t) => {
      const scene = await askAndHold(t);
      await breakIt(scene);
      await eventually(async () =>
        assert.match(
          (await scene.lines())[1],
          /^The answer is not complete\. (It was cut short|The server took too long)\.$/,
        ),
      );
      assert.deepEqual([(await scene.lines())[0], await scene.requests('open')], [scene.part, []]);
      await scene.photograph('error');
      await scene.order('release');
      await scene.press('Try again');
      await scene.shows(WHOLE, 'Done');
    });
  }

  test('a refusal is explained', async (t) => {
    const scene = await ask(t, (server) => server.fault(503));
    await scene.shows('', 'The answer is not complete. The server answered 503.');
  });
});

describe('the price ticker', () => {
  const title = 'A price ticker';

  async function showsTheServersPrices(scene) {
    await scene.endsWith('Live');
    await scene.order('hold');
    const expected = Object.entries((await scene.stored()).prices).map(
      ([name, price]) => `${name} ${price.toFixed(2)}`,
    );
    await scene.shows(...expected, 'Live');
    await scene.order('release');
  }

  test('shows the newest prices, draws at most once a frame, and closes its socket', async (t) => {
    const scene = await open(t, title, holding, { hasClock: false });
    await scene.shows('Connecting…');
    await scene.order('release');
    await showsTheServersPrices(scene);
    await scene.photograph('live');
    const drawings = await scene.page.locator('app-price-ticker').evaluate(async (ticker) => {
      let count = 0;
      new MutationObserver(() => count++).observe(ticker, { characterData: true, subtree: true });
      for (let frame = 0; frame < 60; frame++) await new Promise(requestAnimationFrame);
      return count;
    });
    assert.ok(drawings > 0 && drawings <= 61, `${drawings} drawings in 60 frames`);
    await scene.leave();
    await scene.hasHad('GET prices cancelled');
  });

  for (const [what, breakIt] of [
    ['a clean close', (scene) => scene.order('close')],
    ['a broken connection', (scene) => scene.order('cut')],
    ['silence', (scene) => scene.page.clock.fastForward(TOO_LONG)],
  ]) {
    test(`after ${what} and a refusal, it says that it is not live, and reconnects`, async (t) => {
      const scene = await open(t, title);
      await showsTheServersPrices(scene);
      await scene.order('hold');
      await scene.hasHad('GET prices open');
      await scene.fault(503);
      await breakIt(scene);
      await scene.endsWith('Not live. Reconnecting…');
      assert.equal((await scene.lines()).length, 4);
      await scene.photograph('error');
      await scene.order('release');
      await showsTheServersPrices(scene);
      await scene.hasHad('GET prices cancelled', 'GET prices failed', 'GET prices open');
    });
  }
});

describe('the chat', () => {
  const title = 'Chat messages grouped by sender';

  test('shows the newest message at once, in its group and as text', async (t) => {
    const scene = await open(t, title, holding);
    await scene.shows('Connecting…');
    await scene.order('release');
    await scene.shows('No messages yet');
    const shown = [];
    for (const [sender, text, ...added] of [
      ['user-1', 'a', 'user-1', 'a'],
      ['user-1', MARKUP, MARKUP],
      ['user-2', 'c', 'user-2', 'c'],
      ['user-1', 'd', 'user-1', 'd'],
    ]) {
      await scene.order('say', { sender, text });
      shown.push(...added);
      await scene.shows(...shown);
    }
    await scene.photograph('live');
    await scene.leave();
    await scene.hasHad('GET chat?after=0 cancelled');
  });

  test('after a drop and a 503 it has every message, once', async (t) => {
    const scene = await open(t, title, (server) => server.order('say', { sender: 'user-1', text: 'a' }));
    await scene.shows('user-1', 'a');
    await scene.fault(503);
    await scene.order('hold');
    await scene.order('cut');
    await scene.order('say', { sender: 'user-1', text: 'b' });
    await scene.shows('user-1', 'a', 'Offline. Reconnecting…');
    await scene.photograph('error');
    await scene.order('release');
    await scene.shows('user-1', 'a', 'b');
    await scene.hasHad('GET chat?after=0 cancelled', 'GET chat?after=1 failed', 'GET chat?after=1 open');
  });
});
