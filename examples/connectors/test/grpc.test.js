import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http2';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { Server, ServerCredentials, status } from '@grpc/grpc-js';
import { behindProxy, testBound, testLeaving } from './support/checks.js';
import { messageOf, run, settled, until, upTo } from './support/scene.js';

async function setUp(t, count, ending = 'none', size = 1000, address = '127.0.0.1:0') {
  const [server, calls] = [new Server(), []];
  async function read(call) {
    calls.push(call);
    for (let n = call.request.from; n < count && !call.cancelled; n++) {
      if (!call.write(messageOf(n, size))) await once(call, 'drain');
    }
    if (ending === 'ok') call.end();
    if (ending === 'error') call.emit('error', { code: status.ABORTED, details: 'out of coffee' });
  }
  server.register('/feed/read', read, Buffer.from, JSON.parse, 'serverStream');
  const port = await promisify(server.bindAsync).call(server, address, ServerCredentials.createInsecure());
  t.after(() => server.forceShutdown());
  let taken = 0;
  return {
    recipe: 'grpc',
    url: `grpc://127.0.0.1:${port}`,
    shutDown: () => server.forceShutdown(),
    onRead: () => taken++,
    taken: () => taken,
    isCancelled: () => calls[0].cancelled,
  };
}

testBound(setUp, { bound: 1020, count: 2000, unpaused: ['prefetch: 1000', 'prefetch: 1e6'] });
testLeaving(setUp);

async function readSlowly(t, settings) {
  const seen = await run(t, settings, { isSlow: true });
  await until(() => seen.end);
  assert.deepEqual(seen.numbers(), upTo(seen.written.length));
  return [seen.written.length, String(seen.end).replace(/^Error: \d+ /, '')];
}

const ABORTED = 'ABORTED: out of coffee';

for (const [count, ending, resumes, end] of [
  [10, 'error', undefined, ABORTED],
  [40, 'error', undefined, ABORTED],
  [1000, 'error', undefined, ABORTED],
  [3000, 'error', true, ABORTED],
  [3000, 'ok', undefined, 'complete'],
]) {
  test(`a slow consumer gets all ${count} values before the status ${ending}${resumes ? ', by resuming' : ''}`, async (t) =>
    assert.deepEqual(await readSlowly(t, { ...(await setUp(t, count, ending, 0)), resumes }), [count, end]));
}

test('one that is over 1,000 behind, and cannot resume, may miss the last values, but never the error', async (t) => {
  const [count, end] = await readSlowly(t, await setUp(t, 3000, 'error', 0));
  assert.deepEqual([count >= 1000, end], [true, ABORTED]);
});

for (const [moment, count, pausesAt] of [
  ['during a pause', 5000, 3],
  ['while the server is quiet', 3, Infinity],
]) {
  test(`unsubscribed ${moment}, it cancels the call on the server`, async (t) => {
    const settings = await setUp(t, count);
    const seen = await run(t, settings, { pausesAt });
    await until(() => seen.written.length === 3);
    assert.equal(settings.isCancelled(), false);
    seen.leave();
    await until(settings.isCancelled);
  });

  for (const fault of ['cut', 'freeze']) {
    test(`after a ${fault} ${moment}, it gives what it has, and then UNAVAILABLE`, async (t) => {
      const { proxy, settings } = await behindProxy(t, await setUp(t, count));
      const seen = await run(t, settings, { pausesAt });
      await until(() => seen.written.length === 3);
      proxy[fault]();
      await settled(settings.taken);
      seen.resume();
      await until(() => seen.end);
      assert.deepEqual([seen.end.code, seen.numbers()], [status.UNAVAILABLE, upTo(settings.taken())]);
    });
  }
}

test('with resume, it outlives a restart of the server', async (t) => {
  const settings = await setUp(t, 5);
  const seen = await run(t, { ...settings, resumes: true });
  await until(() => seen.written.length === 5);
  settings.shutDown();
  await sleep(300);
  await setUp(t, 10, 'ok', 0, new URL(settings.url).host);
  await until(() => seen.end);
  assert.deepEqual([seen.numbers(), seen.end], [upTo(10), 'complete']);
});

/** grpc-js's server does not compress, so this one speaks the protocol itself. */
async function serveGzipped(t, count, code) {
  const server = createServer().on('stream', (stream) => {
    const headers = { ':status': 200, 'content-type': 'application/grpc', 'grpc-encoding': 'gzip' };
    stream
      .on('error', () => {})
      .resume()
      .respond(headers, { waitForTrailers: true });
    stream.on('wantTrailers', () =>
      stream.sendTrailers({ 'grpc-status': code, 'grpc-message': 'out of coffee' }),
    );
    const frames = upTo(count).flatMap((n) => {
      const body = gzipSync(messageOf(n));
      return [Buffer.of(1, 0, 0, 0, body.length), body];
    });
    stream.end(Buffer.concat(frames));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => void server.close());
  return { recipe: 'grpc', url: `grpc://127.0.0.1:${server.address().port}` };
}

test('with gzip, a stream that completes is whole, and an error status may overtake responses but is never lost', async (t) => {
  assert.deepEqual(await readSlowly(t, await serveGzipped(t, 50, status.OK)), [50, 'complete']);
  assert.equal((await readSlowly(t, await serveGzipped(t, 50, status.ABORTED)))[1], ABORTED);
});
