import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../support.js';
import { holding, MARKUP, open, TOO_LONG } from './scene.js';

const RETRYING = 'Not saved. Trying again…';

const conflict = (text) => `Not saved. The server has another text: “${text}”`;

const openDraft = async (t) => withBox(await open(t, 'Autosave'));

async function withBox(scene) {
  await scene.shows('Saved');
  const box = scene.page.getByLabel('Draft');
  return {
    ...scene,
    box,
    type: (text) => box.fill(text),
    focus: () => scene.page.evaluate(() => dispatchEvent(new Event('focus'))),
  };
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

test('it does not say "Saved" while it checks for a newer text', async (t) => {
  const scene = await openDraft(t);
  const other = await withBox(await scene.secondTab());
  await other.type('newer');
  await isSaved(other, 'newer');
  await holding(scene);
  await scene.focus();
  await scene.shows('Loading…');
  await scene.order('release');
  await scene.shows(conflict('newer'));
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

for (const [choice, kept] of [
  ['Keep mine', 'b'],
  ['Use that one', `a paragraph ${MARKUP}`],
]) {
  test(`an older tab does not erase what another has saved, and "${choice}" settles it`, async (t) => {
    const a = await openDraft(t);
    const b = await withBox(await a.secondTab());
    const paragraph = `a paragraph ${MARKUP}`;
    await a.type(paragraph);
    await a.hasStored('draft', paragraph);
    await b.type('b');
    await b.shows(conflict(paragraph));
    await b.photograph('conflict');
    await b.warnsOfReload();
    await isSaved(a, paragraph);
    await b.press(choice);
    await b.hasStored('draft', kept);
    await isSaved(b, kept);
    await a.focus();
    await sleep(400);
    await a.shows(kept === 'b' ? conflict('b') : 'Saved');
  });
}

test('a save whose answer is lost is no conflict with itself', async (t) => {
  const scene = await openDraft(t);
  await scene.fault('lost', 'PUT');
  await scene.type('one');
  await scene.shows(RETRYING);
  await scene.type('two');
  await scene.hasStored('draft', 'two');
  await isSaved(scene, 'two');
});

test('a server that has restarted without the draft does not take the text away', async (t) => {
  const scene = await openDraft(t);
  await scene.type('mine');
  await scene.hasStored('draft', 'mine');
  await scene.shows('Saved');
  await scene.restartServer();
  await scene.focus();
  await scene.shows(conflict(''));
  await scene.press('Keep mine');
  await scene.hasStored('draft', 'mine');
  await isSaved(scene, 'mine');
});

const random = (seed) => (count) =>
  Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * count);

for (let seed = 1; seed <= Number(process.env.RUNS ?? 4); seed++) {
  test(`through random typing in two tabs, faults and visits, no text is erased unseen, and "Saved" is true: seed ${seed}`, async (t) => {
    const [first, below] = [await openDraft(t), random(seed * 7919)];
    const tabs = [first, await withBox(await first.secondTab())];
    const textOf = (name) => `${name} ${below(1e6)}`;
    /** The texts that each tab has shown, and the one that it should have now. */
    const [seen, expected] = [tabs.map(() => new Set([''])), ['', '']];
    let [i, timesSaved] = [0, 0];

    async function check() {
      // The page shows a change with its next frame.
      await tabs[i].page.evaluate(
        () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
      );
      const isSaid = (await tabs[i].lines()).join() === 'Saved';
      assert.equal(await tabs[i].box.inputValue(), expected[i]);
      const { drafts } = await first.stored();
      drafts.forEach((text, n) => {
        const before = drafts[n - 1] ?? '';
        assert.ok(
          seen[text[0]].has(before) || text === before,
          `${text} erased ${before}, which that tab never showed`,
        );
      });
      if (!isSaid || expected[i] === '') return;
      timesSaved++;
      // Only the other tab may have written since.
      const since = drafts.slice(drafts.lastIndexOf(expected[i]) + 1);
      assert.ok(drafts.includes(expected[i]) && (since.length === 0 || since[0][0] !== String(i)));
    }
    const type = () => (seen[i].add((expected[i] = textOf(i))), tabs[i].type(expected[i]));
    async function choose(choice = ['Keep mine', 'Use that one'][below(2)]) {
      const [, theirs] = /“(.*)”/.exec((await tabs[i].lines()).join()) ?? [];
      if (theirs === undefined) return;
      seen[i].add(theirs);
      if (choice === 'Use that one') expected[i] = theirs;
      await tabs[i].press(choice);
      // So that its first letter tells which tab wrote it.
      if (choice === 'Keep mine') await type();
    }
    const fault = () =>
      first.fault([500, 503, 422, 429, 'slow', 'drop', 'lost', 'late'][below(8)], 'PUT', below(1500));
    const passTime = () =>
      first.page.clock.fastForward([600, 600, 2000, TOO_LONG][below(4)]).then(() => sleep(150));
    const visit = () =>
      tabs[i]
        .leave()
        .then(passTime)
        .then(() => tabs[i].go());
    const switchTabs = async () => (i = 1 - i);
    const steps = [
      type,
      type,
      type,
      fault,
      passTime,
      passTime,
      passTime,
      passTime,
      visit,
      switchTabs,
      choose,
      choose,
    ];
    for (let step = 0; step < 70; step++) await steps[below(steps.length)]().then(check);

    await first.order('recover');
    for (i of [0, 1]) {
      await type();
      await check();
      await eventually(async () => {
        await choose('Keep mine').then(passTime);
        assert.deepEqual([await tabs[i].lines(), (await first.stored()).draft], [['Saved'], expected[i]]);
      });
      // Every late request has landed by then.
      await sleep(1700);
      await check();
    }
    await isSaved(tabs[1], expected[1]);
    assert.ok(timesSaved > 1);
  });
}
