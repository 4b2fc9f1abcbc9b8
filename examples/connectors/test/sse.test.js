import assert from 'node:assert/strict';
import { once } from 'node:events';
import { get } from 'node:http';
import { Readable } from 'node:stream';
import { test } from 'node:test';
import compression from 'compression';
import { EventSource } from 'eventsource';
import express from 'express';
import { pull, readLines } from 'more-rxjs';
import { concat, defer, finalize, NEVER, of, Subject, throwError } from 'rxjs';
import { sendEvents } from '../src/sse';
import { planted, settled, until, upTo } from './support/scene.js';
import { serve } from './support/web.js';

const TEXT = '.'.repeat(1000);

/** A server that sends `events`, and a browser that has read nothing yet. */
async function open(t, events, send = sendEvents) {
  const seen = { end: undefined, subscriptions: 0 };
  const counted = defer(() => (seen.subscriptions++, events())).pipe(finalize(() => seen.subscriptions--));
  const url = await serve(t, (_, response) => {
    seen.socket = response.socket;
    send(response, counted).then(
      () => (seen.end = 'done'),
      (error) => (seen.end = error),
    );
  });
  const request = get(url).on('error', () => {});
  const [response] = await once(request, 'response');
  response.on('error', () => {});
  return Object.assign(seen, { request, response });
}

async function eventsIn(response) {
  const events = [];
  for await (const line of readLines(response))
    if (line.startsWith('data: ')) events.push(JSON.parse(line.replace(/^data: /, '')));
  return events;
}

async function checkBound(t, count, send) {
  let read = 0;
  function* rows() {
    while (read < count) yield [read++, TEXT];
  }
  const seen = await open(t, () => pull(rows()), send);
  await settled(() => read);
  const sent = seen.socket.bytesWritten - seen.socket.writableLength;
  const held = read - Math.floor(sent / 1030);
  assert.ok(read < count && held < 0.02 * read + 100, `${held} events are held`);
  return seen;
}

for (const count of [20_000, 200_000]) {
  test(`a browser that does not read pauses ${count} events, and then gets them all`, async (t) => {
    const seen = await checkBound(t, count);
    let next = 0;
    for await (const line of readLines(seen.response))
      if (line.startsWith('data: ')) assert.ok(line.startsWith(`data: [${next++},`));
    await until(() => seen.end);
    assert.deepEqual([next, seen.end], [count, 'done']);
  });
}

test('that check fails if the pause is missing', async (t) => {
  const source = planted(
    t,
    'sse',
    'await pipeline(Readable.from(frames), response);',
    'for await (const frame of frames) response.write(frame);',
  );
  await assert.rejects(checkBound(t, 20_000, (await import(source)).sendEvents), /events are held/);
});

for (const [moment, events] of [
  ['while the events are quiet', () => NEVER],
  ['during a pause', () => pull(Array(50_000).fill(TEXT))],
]) {
  test(`a browser that leaves ${moment} unsubscribes from them`, async (t) => {
    const seen = await open(t, events);
    await settled(() => seen.socket.bytesWritten);
    assert.equal(seen.subscriptions, 1);
    seen.request.destroy();
    await until(() => seen.end && seen.subscriptions === 0);
    assert.equal(seen.end, 'done');
  });
}

test('one that has left before the call is never subscribed for', async (t) => {
  let [hasArrived, outcome] = [false, undefined];
  const url = await serve(t, async (_, response) => {
    hasArrived = true;
    await once(response, 'close');
    outcome = await sendEvents(
      response,
      defer(() => assert.fail('subscribed')),
    ).then(() => 'done');
  });
  const request = get(url).on('error', () => {});
  await until(() => hasArrived);
  request.destroy();
  await until(() => outcome === 'done');
});

test('a live source that cannot pause is unsubscribed once the browser is 1,000 events behind', async (t) => {
  const live$ = new Subject();
  const seen = await open(t, () => live$);
  await until(() => live$.observed);
  await until(() => (upTo(500).forEach(() => live$.next(TEXT)), !live$.observed));
  seen.response.resume();
  await until(() => seen.end);
  assert.equal(seen.end.name, 'BufferLimitError');
});

test("a user's text stays one event, and a failure breaks the connection", async (t) => {
  const text = 'a\n\ndata: "b"\r\nevent: x';
  assert.deepEqual(await eventsIn((await open(t, () => of(text))).response), [text]);
  const seen = await open(t, () =>
    concat(
      of(1),
      throwError(() => new Error('boom')),
    ),
  );
  await assert.rejects(eventsIn(seen.response));
  await until(() => seen.end);
  assert.equal(seen.end.message, 'boom');
});

test('a HEAD request is answered, with no subscription', async (t) => {
  let outcome;
  const url = await serve(
    t,
    (_, response) =>
      (outcome = sendEvents(
        response,
        defer(() => assert.fail('subscribed')),
      )),
  );
  assert.equal((await fetch(url, { method: 'HEAD' })).headers.get('content-type'), 'text/event-stream');
  await outcome;
});

test("events arrive through Express's compression()", async (t) => {
  const app = express().use(compression(), (_, response) => sendEvents(response, concat(of(1), NEVER)));
  const response = await fetch(await serve(t, app), { signal: AbortSignal.timeout(10_000) });
  for await (const line of readLines(response.body)) return assert.equal(line, 'data: 1');
  assert.fail('nothing arrived');
});

test('a source that is cut short rejects', async (t) => {
  const rows = new Readable({ objectMode: true, read() {} });
  const seen = await open(t, () => pull(rows));
  rows.destroy();
  await until(() => seen.end);
  assert.equal(seen.end.code, 'ERR_STREAM_PREMATURE_CLOSE');
});

test('EventSource hears the end of a feed, and does not replay it even if it is not closed', async (t) => {
  const url = await serve(t, (_, response) => sendEvents(response, of(1, 2)));
  const [source, heard] = [new EventSource(url), []];
  t.after(() => source.close());
  for (const type of ['message', 'end']) source.addEventListener(type, ({ data }) => heard.push(type + data));
  await until(() => source.readyState === source.CLOSED);
  assert.deepEqual(heard, ['message1', 'message2', 'end']);
});
