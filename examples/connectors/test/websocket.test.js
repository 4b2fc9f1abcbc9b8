import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { mergeSorted } from 'more-rxjs';
import { firstValueFrom, from, NEVER } from 'rxjs';
import { WebSocket, WebSocketServer } from 'ws';
import { messagesOf } from '../src/websocket';
import { behindProxy, testBound, testLeaving } from './support/checks.js';
import { messageOf, run, settled, until, upTo } from './support/scene.js';

/** Two reads of 64 kB, in messages of 1 kB. */
const BOUND = 130;

/** A server that sends from the message asked for, as fast as the socket takes them. */
async function setUp(t, count, ending = () => {}, perMessageDeflate = false) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0, perMessageDeflate });
  await once(server, 'listening');
  t.after(() => (server.clients.forEach((client) => client.terminate()), server.close()));
  server.on('connection', async (socket, { url }) => {
    socket.on('error', () => {});
    for (let n = Number(url.split('=')[1]); n < count && socket.readyState === WebSocket.OPEN; n++) {
      await new Promise((sent) => socket.send(messageOf(n, 1000), sent));
    }
    ending(socket);
  });

  let taken = 0;
  const { emit } = WebSocket.prototype;
  WebSocket.prototype.emit = function (event, ...args) {
    if (event === 'message') taken++;
    return emit.call(this, event, ...args);
  };
  t.after(() => delete WebSocket.prototype.emit);
  return { recipe: 'websocket', url: `ws://127.0.0.1:${server.address().port}/`, taken: () => taken };
}

testBound(setUp, { bound: BOUND, count: 2000, unpaused: ['socket.pause()', 'undefined'] });
testLeaving(setUp);

for (const [moment, pausesAt] of [
  ['while messages flow', Infinity],
  ['during a pause', 20],
]) {
  test(`dropped ${moment}, it reconnects, stays within its bound, and misses nothing`, async (t) => {
    const { proxy, settings } = await behindProxy(t, await setUp(t, 20_000));
    const seen = await run(t, settings, { pausesAt });
    await until(() => seen.written.length >= 20);
    for (let drops = 0; drops < 3; drops++) await (proxy.cut(), sleep(300));
    assert.ok((await settled(settings.taken)) - seen.written.length <= BOUND);
    seen.resume();
    await until(() => seen.written.length >= 20_000);
    assert.deepEqual([seen.numbers(), proxy.accepted() > 1], [upTo(20_000), true]);
  });
}

test('a silent connection is replaced, and neither a quiet nor a paused one is', async (t) => {
  const { proxy, settings } = await behindProxy(t, await setUp(t, 500));
  const seen = await run(t, { ...settings, options: { patience: 500 } }, { pausesAt: 5 });
  await sleep(1600);
  seen.resume();
  await sleep(1600);
  assert.equal(proxy.accepted(), 1);
  proxy.silence();
  await until(() => proxy.accepted() === 2);
  assert.deepEqual([seen.numbers(), seen.end], [upTo(500), undefined]);
});

test('a normal close completes it, and a server that keeps closing otherwise ends it with the cause', async (t) => {
  const ends = [];
  for (const code of [1000, undefined, 1011]) {
    const seen = await run(t, {
      ...(await setUp(t, 3, (socket) => socket.close(code))),
      options: { retries: 2 },
    });
    await until(() => seen.end);
    ends.push(seen.numbers().length, String(seen.end).replace(/.* was/, 'was'));
  }
  assert.deepEqual(ends, [3, 'complete', 3, 'complete', 3, 'was closed with code 1011']);
});

test('in a merge that waits for another input, it stays within its bound', async (t) => {
  const { url, taken } = await setUp(t, 20_000);
  const merged = mergeSorted([messagesOf(() => `${url}?from=0`), NEVER], (text) => text).subscribe();
  t.after(() => merged.unsubscribe());
  await until(() => taken() > 0);
  assert.ok((await settled(taken)) <= BOUND);
});

test('only tries in a row that bring nothing count against retries', async (t) => {
  let connections = 0;
  const settings = await setUp(t, 0, (socket) => {
    socket.send(messageOf(connections));
    socket.close(++connections < 5 ? 1011 : 1000);
  });
  const seen = await run(t, { ...settings, options: { retries: 1 } });
  await until(() => seen.end);
  assert.deepEqual([seen.numbers(), seen.end], [upTo(5), 'complete']);
});

test('a binary frame stays whole', async (t) => {
  const bytes = Buffer.of(0, 0xff, 0xc3);
  const { url } = await setUp(t, 0, (socket) => socket.send(bytes));
  assert.deepEqual(await firstValueFrom(from(messagesOf(() => `${url}?from=0`))), bytes);
});

test('a patience of Infinity is no limit', async (t) => {
  const { proxy, settings } = await behindProxy(t, await setUp(t, 5));
  const seen = await run(t, { ...settings, options: { patience: Infinity } });
  await until(() => seen.written.length === 5);
  proxy.silence();
  await sleep(500);
  assert.deepEqual([proxy.accepted(), seen.end], [1, undefined]);
});

test('a server that would compress a burst does not get past the bound', async (t) => {
  async function burst(socket) {
    // They all go at once, as after a delay in the network.
    socket._socket.cork();
    for (const n of upTo(3000)) socket.send(messageOf(n, 1000));
    await sleep(2000);
    socket._socket.uncork();
  }
  const settings = await setUp(t, 0, burst, { threshold: 0 });
  const seen = await run(t, settings, { pausesAt: 20 });
  await until(() => seen.isPaused);
  assert.ok((await settled(settings.taken)) - seen.written.length <= BOUND);
});
