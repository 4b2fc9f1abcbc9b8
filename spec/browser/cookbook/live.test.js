// The streamed answer and the notifications.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { eventually } from '../support.js';
import { MARKUP, open, TOO_LONG } from './scene.js';

describe('a streamed answer', () => {
  const title = 'A streamed answer, with Stop';
  const WHOLE =
    `You asked: ${MARKUP} A source that cannot be paused fills the heap when its consumer is slow. ` +
    'Backpressure lets the consumer say when it has enough, so only a few values are ever on their way. ✓';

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
      await scene.press('Ask');
      await scene.shows(WHOLE, 'Done');
    });
  }

  test("a refusal is explained, in the server's words if it has any", async (t) => {
    const scene = await ask(t, (server) => server.fault(503).then(() => server.fault(422)));
    await scene.shows('', 'The answer is not complete. The server answered 503.');
    await scene.press('Ask');
    await scene.shows('', 'The answer is not complete. The server does not accept this.');
  });

  for (const [how, act] of [
    ['a double click', (page) => page.getByRole('button', { name: 'Ask' }).dblclick({ delay: 60 })],
    ['Enter', (page) => page.getByLabel('Question').press('Enter')],
  ]) {
    test(`${how} gives one answer`, async (t) => {
      const scene = await open(t, title);
      await scene.page.getByLabel('Question').fill(MARKUP);
      await act(scene.page);
      await scene.shows(WHOLE, 'Done');
      await scene.hasHad('POST answer answered');
    });
  }
});

test('a notice is shown next, though a thousand of another source wait', async (t) => {
  const scene = await open(t, 'A fair queue of notifications');
  await scene.page.getByRole('button', { name: 'One mail' }).waitFor();
  await scene.page.clock.pauseAt((await scene.page.evaluate(() => Date.now())) + 5000);
  for (const name of ['1,000', 'One mail'])
    await scene.page.getByRole('button', { name }).dispatchEvent('click');
  for (const [wait, text] of [
    [100, 'Chat 1'],
    [3000, 'Mail 1'],
    [3000, 'Chat 2'],
    [3000, 'Chat 3'],
  ]) {
    await scene.page.clock.runFor(wait);
    await scene.shows(text);
  }
  await scene.page.clock.resume();
  await scene.photograph('shown');
});
