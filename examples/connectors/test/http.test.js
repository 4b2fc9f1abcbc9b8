import assert from 'node:assert/strict';
import { test } from 'node:test';
import { concurrentMap } from 'more-rxjs';
import { from, lastValueFrom, merge, toArray } from 'rxjs';
import { createClient } from '../src/http';
import { testBound, testLeaving } from './support/checks.js';
import { messageOf, scratchFile, settled, spawnChild, until, upTo } from './support/scene.js';
import { serve } from './support/web.js';

/** A server that keeps each request's number, time and whether it is still open. `answer` may take one over. */
async function serveNumbers(t, answer = () => false) {
  const requests = [];
  const url = await serve(t, (request, response) => {
    const entry = { n: Number(request.url.split('=')[1]), time: performance.now(), isOpen: true };
    requests.push(entry);
    response.on('close', () => (entry.isOpen = false));
    if (!answer(response, entry.n, requests.length)) response.end(messageOf(entry.n));
  });
  return { url, requests, at: (n) => `${url}?n=${n}` };
}

/** With five messages, the sixth request is never answered. */
async function setUp(t, count) {
  const { url, requests } = await serveNumbers(t, (_, n) => n >= count);
  const options = { count: 1e6, patience: 60_000 };
  return { recipe: 'http', url, count: count === 5 ? 6 : count, options, taken: () => requests.length };
}

testBound(setUp, { bound: 7, count: 200 });
testLeaving(setUp);

const all = (get, at, numbers) =>
  from(numbers).pipe(concurrentMap((n) => get(at(n)), { concurrency: Infinity }));

test('two pipelines share one rate', async (t) => {
  const { at, requests } = await serveNumbers(t);
  const get = createClient({ count: 3, per: 300 });
  const start = performance.now();
  await lastValueFrom(merge(all(get, at, upTo(5)), all(get, at, upTo(5))));
  assert.equal(requests.length, 10);
  requests.forEach(({ time }, i) =>
    assert.ok(time - start >= 300 * Math.floor(i / 3), `request ${i} came early`),
  );
});

test('and one concurrency, and a request that is cancelled while it waits is never sent nor counted', async (t) => {
  const { at, requests } = await serveNumbers(t, (_, n) => n < 50);
  const get = createClient({ concurrency: 2, count: 3, per: 600_000 });
  const subscriptions = upTo(20).map((n) => get(at(n)).subscribe());
  await until(() => requests.length >= 2);
  assert.equal(await settled(() => requests.length), 2);
  subscriptions.reverse().forEach((subscription) => subscription.unsubscribe());
  await lastValueFrom(get(at(99)));
  await until(() => requests.every(({ isOpen }) => !isOpen));
  assert.deepEqual(requests.map(({ n }) => n).sort(), [0, 1, 99]);
});

// Far from GMT, where a date that is read as local time would be hours off.
process.env.TZ = 'Asia/Tokyo';
const THEN = 'Sun, 06 Nov 1994 08:49:37 GMT';
const LATER = 'Sun, 06 Nov 1994 08:49:39 GMT';

for (const [form, headers, wait, status = 429] of [
  ['seconds', { 'retry-after': '2' }, 2000],
  ['seconds', { 'retry-after': '2' }, 2000, 503],
  ['a fraction', { 'retry-after': '2.0' }, 2000],
  ['two values', { 'retry-after': ['2', '2'] }, 2000],
  ['a date by a clock that is behind', { date: THEN, 'retry-after': LATER }, 2000],
  ['two dates', { date: THEN, 'retry-after': [LATER, LATER] }, 2000],
  ["a date in asctime's form", { date: THEN, 'retry-after': 'Sun Nov  6 08:49:39 1994' }, 2000],
  ['nothing', { 'retry-after': 'soon' }, 1000],
]) {
  test(`after a ${status} with ${form} in Retry-After, all callers wait, and the request is sent again`, async (t) => {
    const refuse = (response, _, count) => count === 1 && response.writeHead(status, headers).end();
    const { at, requests } = await serveNumbers(t, refuse);
    const get = createClient();
    const first = lastValueFrom(get(at(0)));
    await until(() => requests[0]?.isOpen === false);
    await settled(() => requests.length);
    const others = lastValueFrom(all(get, at, [1, 2]).pipe(toArray()));
    assert.deepEqual([await first, (await others).length, requests.length], [messageOf(0), 2, 4]);
    assert.ok(requests.slice(1).every(({ time }) => time - requests[0].time >= wait - 10));
  });
}

for (const [fault, answer, expected, count] of [
  ['no answer', () => true, /Timeout/, 1],
  ['half a body', (response) => (response.write('half'), true), /Timeout/, 1],
  ['a dropped connection', (response) => response.destroy(), /fetch failed/, 1],
  ['a 503 that names no time', (response) => response.writeHead(503).end(), /answered 503/, 1],
  ['a 500', (response) => response.writeHead(500).end(), /answered 500/, 1],
  ['nothing but 429', (response) => response.writeHead(429, { 'retry-after': '0' }).end(), /answered 429/, 6],
]) {
  test(`${fault} fails that caller alone, and leaves no request open`, async (t) => {
    const { at, requests } = await serveNumbers(t, (response, n) => n === 0 && answer(response));
    const get = createClient({ concurrency: 1, patience: 1000 });
    const [failed, next] = [lastValueFrom(get(at(0))), lastValueFrom(get(at(1)))];
    await assert.rejects(failed, expected);
    assert.deepEqual([await next, requests.length], [messageOf(1), count + 1]);
    await until(() => requests.every(({ isOpen }) => !isOpen));
  });
}

for (const [moment, options, answer] of [
  ['a cool-down', {}, (response) => response.writeHead(429, { 'retry-after': '3600' }).end()],
  ['a wait for the rate', { count: 1, per: 3_600_000 }, undefined],
]) {
  test(`unsubscribed during ${moment}, its process exits by itself`, async (t) => {
    const { url, requests } = await serveNumbers(t, answer);
    const child = spawnChild(t, { recipe: 'http', url, options, count: 9, file: scratchFile(t) });
    await until(() => requests.length > 0);
    await settled(() => requests.length).then(child.leave);
    await child.exitsByItself();
  });
}

for (const [kind, bodyOf] of [
  ['a web stream', () => new Blob(['abc']).stream()],
  [
    'a generator',
    async function* () {
      yield Buffer.from('abc');
    },
  ],
]) {
  test(`a 429 for ${kind}, which can be read only once, fails with that cause`, async (t) => {
    const { at, requests } = await serveNumbers(t, (response) =>
      response.writeHead(429, { 'retry-after': '0' }).end(),
    );
    const sent = createClient()(at(0), { method: 'POST', body: bodyOf(), duplex: 'half' });
    await assert.rejects(lastValueFrom(sent), /answered 429, and a stream cannot be sent again/);
    assert.equal(requests.length, 1);
  });
}

test('a patience of Infinity is no limit, and neither is such a count', async (t) => {
  const { at } = await serveNumbers(t, (response) => setTimeout(() => response.end('late'), 100));
  assert.equal(await lastValueFrom(createClient({ patience: Infinity, count: Infinity })(at(0))), 'late');
});

test('a redirect is not followed, so the rate holds, and the error says where it leads', async (t) => {
  const move = (response, n) => n === 0 && response.writeHead(302, { location: '/?n=1' }).end();
  const { at, requests } = await serveNumbers(t, move);
  await assert.rejects(lastValueFrom(createClient()(at(0))), /answered 302, see \/\?n=1$/);
  assert.equal(requests.length, 1);
});
