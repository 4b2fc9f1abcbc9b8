import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { FAILURES, holding, open } from './scene.js';

describe('a live inbox', () => {
  const openInbox = (t, prepare) => open(t, 'A live inbox', prepare, { hasClock: false });
  const messages = (count) => Array.from({ length: count }, (_, i) => `Message ${i + 1}`);

  test('shows each message once, in order, though some are sent while a slow history loads', async (t) => {
    const scene = await openInbox(t, holding);
    await scene.hasRequest('GET inbox');
    await scene.order('mail', { count: 2 });
    await scene.shows('Connecting…');
    await scene.order('release');
    // These come before, while and after the answer is on its way.
    for (let i = 0; i < 8; i++) await Promise.all([scene.order('mail'), sleep(70)]);
    await scene.shows(...messages(12), 'Up to date');
    await scene.photograph('done');
    await scene.hasHad('GET inbox?after=0 answered');
  });

  for (const order of ['cut', 'close']) {
    test(`loses nothing that is sent while the connection is down: ${order}`, async (t) => {
      const scene = await openInbox(t);
      await scene.shows(...messages(2), 'Up to date');
      await scene.order(order);
      await scene.order('mail');
      await scene.shows(...messages(2), 'Connecting…');
      await scene.shows(...messages(3), 'Up to date');
      await scene.order('mail');
      await scene.shows(...messages(4), 'Up to date');
      await scene.hasHad('GET inbox?after=0 answered', 'GET inbox?after=2 answered');
    });
  }

  test('starts over if the connection drops while the history loads', async (t) => {
    const scene = await openInbox(t, holding);
    await scene.hasRequest('GET inbox');
    await scene.order('mail');
    await scene.order('cut');
    await scene.order('mail');
    await scene.hasRequest('GET inbox', 2);
    await scene.order('release');
    await scene.shows(...messages(4), 'Up to date');
  });

  for (const [kind, text] of FAILURES) {
    test(`shows a history that fails with ${kind} as a failure, and can try again`, async (t) => {
      const scene = await openInbox(t, (server) => server.fault(kind, 'inbox'));
      await scene.shows(`Not loaded. ${text}`);
      await scene.order('mail');
      await scene.photograph('failed');
      await scene.press('Try again');
      await scene.shows(...messages(3), 'Up to date');
    });
  }

  test('a second tab gets the same, and leaving closes the socket', async (t) => {
    const scene = await openInbox(t);
    const other = await scene.secondTab();
    await scene.order('mail');
    for (const tab of [scene, other]) await tab.shows(...messages(3), 'Up to date');
    await other.leave();
    const opened = other.page.waitForEvent('websocket');
    await other.go();
    const socket = await opened;
    await other.shows(...messages(3), 'Up to date');
    await Promise.all([socket.waitForEvent('close'), other.leave()]);
    assert.ok(socket.isClosed());
  });
});
