import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../support.js';
import { holding, MARKUP, open, TOO_LONG } from './scene.js';

const RETRYING = 'Not saved. Trying again…';

async function openDraft(t) {
  const scene = await open(t, 'Autosave');
  await scene.shows('Saved');
  const box = scene.page.getByLabel('Draft');
  return { ...scene, box, type: (text) => box.fill(text) };
}

async function isSaved(scene, text) {
  await scene.shows('Saved');
  assert.deepEqual([await scene.box.inputValue(), (await scene.stored()).draft], [text, text]);
}

test('a save gets 503, the user leaves, comes back and types: the newest text wins', async (t) => {
  const scene = await openDraft(t);
  for (let i = 0; i < 2; i++) await scene.fault(503);
  await scene.type('old');
  await scene.shows(RETRYING);
  await scene.leave();
  await scene.go();
  assert.equal(await scene.box.inputValue(), 'old');
  await scene.type(`new ${MARKUP}`);
  await scene.hasStored('draft', `new ${MARKUP}`);
  await scene.page.clock.fastForward(60_000);
  await sleep(500);
  await isSaved(scene, `new ${MARKUP}`);
  await scene.photograph('saved');
});

test('a save gets 422: the error is shown, it is not sent again, and the correction is saved', async (t) => {
  const scene = await openDraft(t);
  await scene.type('too long '.repeat(30));
  await scene.shows('Not saved. A draft may have 200 characters.');
  await scene.photograph('error');
  await scene.page.clock.fastForward(60_000);
  await scene.hasHad('GET draft answered', 'PUT draft failed');
  await scene.type('short');
  await scene.hasStored('draft', 'short');
  await isSaved(scene, 'short');
});

test('a refused text can be sent again with the button', async (t) => {
  const scene = await openDraft(t);
  await scene.fault(422);
  await scene.type('text');
  await scene.press('Try again');
  await scene.hasStored('draft', 'text');
  await isSaved(scene, 'text');
});

test('fast typing is one request, and two saves never overlap', async (t) => {
  const scene = await openDraft(t);
  await scene.order('hold');
  await scene.box.evaluate((box) => {
    for (const letter of 'abcdefghij')
      [() => (box.value += letter), () => box.dispatchEvent(new Event('input'))].forEach((step) => step());
  });
  await scene.hasHad('GET draft answered', 'PUT draft open');
  await scene.type('later');
  await scene.page.clock.fastForward(6000);
  await scene.hasHad('GET draft answered', 'PUT draft open');
  await scene.shows('Saving…');
  await scene.order('release');
  await scene.hasHad('GET draft answered', 'PUT draft answered', 'PUT draft answered');
  await isSaved(scene, 'later');
});

test('a reload with unsaved text warns the user, and one with saved text shows it', async (t) => {
  const scene = await openDraft(t);
  const dialogs = [];
  scene.page.on('dialog', (dialog) => (dialogs.push(dialog.type()), dialog.dismiss()));
  await scene.order('hold');
  await scene.box.pressSequentially('mine');
  await scene.page.evaluate(() => void setTimeout(() => location.reload()));
  await eventually(() => assert.deepEqual(dialogs, ['beforeunload']));
  assert.equal((await scene.stored()).draft, '');
  await scene.order('release');
  await scene.hasStored('draft', 'mine');
  await scene.shows('Saved');
  await scene.page.reload();
  await isSaved(scene, 'mine');
  assert.equal(dialogs.length, 1);
});

test('a save that timed out, and arrives after a newer one, does not overwrite it', async (t) => {
  const scene = await openDraft(t);
  await scene.fault('slow', 'PUT', 4000);
  await scene.type('old');
  await scene.hasRequest('PUT draft open');
  await sleep(300);
  await scene.page.clock.fastForward(TOO_LONG);
  await scene.type('new');
  await scene.hasStored('draft', 'new');
  await scene.hasRequest('PUT draft failed');
  await isSaved(scene, 'new');
});

test('after a 429 it waits as long as it is told', async (t) => {
  const scene = await openDraft(t);
  await scene.fault(429, 'PUT', 600_000);
  await scene.type('text');
  await scene.shows(RETRYING);
  await scene.page.clock.fastForward(500_000);
  await scene.hasHad('GET draft answered', 'PUT draft failed');
  await scene.page.clock.fastForward(100_000);
  await scene.hasStored('draft', 'text');
});

test('nothing can be typed over a draft that has not been loaded', async (t) => {
  const scene = await open(t, 'Autosave', (server) => server.fault(500).then(() => holding(server)));
  await scene.shows('Loading…');
  await scene.order('release');
  await scene.shows('Not loaded. The server answered 500.');
  assert.equal(await scene.page.getByLabel('Draft').count(), 0);
  await scene.press('Try again');
  await scene.shows('Saved');
});

const random = (seed) => (count) =>
  Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * count);

for (let seed = 1; seed <= Number(process.env.RUNS ?? 4); seed++) {
  test(`through random typing, faults and visits, "Saved" means that the server has the newest text: seed ${seed}`, async (t) => {
    const [scene, below] = [await openDraft(t), random(seed * 7919)];
    let [text, timesSaved] = ['', 0];
    const check = async () => {
      if ((await scene.lines()).join() !== 'Saved') return;
      timesSaved++;
      assert.deepEqual([await scene.box.inputValue(), (await scene.stored()).draft], [text, text]);
    };
    const type = async () => {
      await scene.type((text = `text ${below(1000)}`));
      // The page shows an edit with its next frame.
      await scene.page.evaluate(
        () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
      );
    };
    const fault = () =>
      scene.fault([500, 503, 422, 429, 'slow', 'drop', 'lost', 'late'][below(8)], 'PUT', below(1500));
    const passTime = () =>
      scene.page.clock.fastForward([600, 600, 2000, TOO_LONG][below(4)]).then(() => sleep(150));
    const visit = () =>
      scene
        .leave()
        .then(passTime)
        .then(() => scene.go());
    const steps = [type, type, type, fault, fault, passTime, passTime, passTime, passTime, visit];
    for (let step = 0; step < 80; step++) await steps[below(steps.length)]().then(check);

    await scene.order('recover');
    await type();
    await eventually(async () => (await passTime(), assert.deepEqual(await scene.lines(), ['Saved'])));
    // Every late request has landed by then.
    await sleep(1700);
    await check();
    assert.ok(timesSaved > 1);
  });
}
