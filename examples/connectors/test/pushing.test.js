import assert from 'node:assert/strict';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { test } from 'node:test';
import { mergeSorted } from 'more-rxjs';
import { NEVER } from 'rxjs';
import { linesFrom } from '../src/pushing';
import { testBound, testLeaving } from './support/checks.js';
import { messageOf, run, settled, until, upTo } from './support/scene.js';

/** Three reads of 64 kB, in lines of 1 kB. */
const BOUND = 195;

/** A server that pushes lines as fast as the socket takes them, from the first on each connection. */
async function setUp(t, count, ending = () => {}) {
  const [served, clients] = [[], []];
  const server = createServer(async (socket) => {
    served.push(socket.on('error', () => {}));
    for (let n = 0; n < count && socket.writable; n++) {
      await new Promise((sent) => socket.write(`${messageOf(n, 1000)}\n`, sent));
    }
    ending(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const noteClient = ({ socket }) => clients.push(socket);
  subscribe('net.client.socket', noteClient);
  t.after(
    () => (
      unsubscribe('net.client.socket', noteClient),
      served.forEach((socket) => socket.destroy()),
      server.close()
    ),
  );
  const { port } = server.address();
  const taken = () => Math.floor(clients.reduce((sum, { bytesRead }) => sum + bytesRead, 0) / 1024);
  return {
    recipe: 'pushing',
    url: `tcp://127.0.0.1:${port}`,
    port,
    taken,
    served,
    clients,
    options: { delay: 10 },
  };
}

const forChild = async (t, count) => ({ ...(await setUp(t, count)), served: undefined, clients: undefined });

testBound(setUp, { bound: BOUND, count: 2000, unpaused: ['client.pause()', 'undefined'] });
testLeaving(forChild);

test('in a merge that waits for another input, it stays within its bound', async (t) => {
  const { port, taken } = await setUp(t, 50_000);
  const merged = mergeSorted(
    [linesFrom(() => connect(port, '127.0.0.1')), NEVER],
    (line) => line,
  ).subscribe();
  t.after(() => merged.unsubscribe());
  await until(() => taken() > 0);
  assert.ok((await settled(taken)) <= BOUND);
});

test('a connection that is made during a pause starts paused', async (t) => {
  const settings = await setUp(t, 50_000);
  const seen = await run(t, settings, { pausesAt: 5 });
  await until(() => seen.isPaused);
  await settled(settings.taken);
  settings.clients[0].destroy(new Error('lost'));
  await until(() => settings.served.length === 2);
  await settled(settings.taken);
  assert.ok(settings.clients[1].isPaused() && settings.clients[1].bytesRead <= 2 * 65_536);
  seen.resume();
  await until(() => seen.numbers().at(-1) === 49_999);
});

test('dropped by the server during a pause, it reconnects once it reads on', async (t) => {
  const settings = await setUp(t, 5000);
  const seen = await run(t, settings, { pausesAt: 5 });
  await until(() => seen.isPaused);
  settings.served[0].resetAndDestroy();
  await settled(settings.taken);
  seen.resume();
  await until(() => settings.served.length === 2 && seen.numbers().slice(-5000).join() === upTo(5000).join());
  assert.equal(seen.end, undefined);
});

test('half a line is dropped, and a server that keeps closing ends it with the cause', async (t) => {
  const settings = await setUp(t, 0, (socket) => socket.end('{"n":'));
  const seen = await run(t, { ...settings, options: { retries: 2, delay: 1 } });
  await until(() => seen.end);
  assert.deepEqual(
    [seen.written, seen.end.message, settings.served.length],
    [[], 'The server closed the connection', 3],
  );
});
