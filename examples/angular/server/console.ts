// The console's three feeds, and its other endpoints.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Service, SERVICES, type Settings } from '../src/protocol';
import { ok, refuse, type Reply } from './faults';
import { Feed } from './feed';
import { flags } from './flags';
import { throughSpareOrigin } from './spareOrigin';
import { history, story } from './story';

const MAX_RATE = 5000;
const SAVE_MS = 250;
const REMEMBERED = 300_000;

const feeds: Record<Service, Feed> = {
  gateway: new Feed('gateway', 'sse', 20),
  stock: new Feed('stock', 'ndjson', 120),
  billing: new Feed('billing', 'sse', 250),
};
const drafts = story(Number(flags.seed));
let rate = Number(flags.rate);
let historyRequests = 0;
let saved = 0;
/** The latest events that were saved. */
const savedEvents = new Set<string>();

/** A clock that never goes back. */
const clock = (): number => performance.timeOrigin + performance.now();
let nextEventAt = clock();

setInterval(() => {
  const now = clock();
  if (rate === 0) nextEventAt = now;
  for (; nextEventAt < now; nextEventAt += 1000 / rate) {
    const draft = drafts.next().value;
    feeds[draft.service].add(draft, nextEventAt);
  }
  for (const service of SERVICES) feeds[service].flush(now);
}, 10);

const settings = (): Settings => ({
  rate,
  stalled: SERVICES.filter((service) => feeds[service].stalled),
  scrambled: SERVICES.filter((service) => feeds[service].scrambled),
});

function stats(): object {
  const each = (read: (feed: Feed) => number): number[] => SERVICES.map((service) => read(feeds[service]));
  return {
    produced: each((feed) => feed.produced),
    open: each((feed) => feed.connections.size),
    accepted: each((feed) => feed.accepted),
    historyRequests,
    saved,
  };
}

/** A slow endpoint. It only counts what it is given, and each event once, though a retry or another tab sends it again. */
async function save(request: IncomingMessage): Promise<Reply> {
  const rows = await json(request).catch(() => undefined);
  if (!Array.isArray(rows)) return refuse(400, 'The body must be a JSON array');
  await sleep(SAVE_MS);
  for (const row of rows) {
    const id = `${row?.service} ${row?.seq} ${row?.time}`;
    if (!savedEvents.has(id)) saved++;
    savedEvents.add(id);
  }
  for (const id of savedEvents) {
    if (savedEvents.size <= REMEMBERED) break;
    savedEvents.delete(id);
  }
  return ok();
}

function openFeed(feed: Feed, after: number | undefined, request: IncomingMessage): Reply | Promise<Reply> {
  const connect = (response: ServerResponse): void => feed.connect(response, after);
  const isSecondTab = feed.connections.size > 0 && request.headers.referer !== undefined;
  return isSecondTab ? throughSpareOrigin(connect) : connect;
}

export function answerConsole(
  route: string,
  subject: string,
  query: URLSearchParams,
  request: IncomingMessage,
): Reply | Promise<Reply> {
  if (route === 'GET settings') return ok(settings());
  if (route === 'GET stats') return ok(stats());
  if (route === 'POST save') return save(request);
  if (route === 'POST rate') {
    if (!/^\d+$/.test(subject) || Number(subject) > MAX_RATE)
      return refuse(400, `The rate must be 0 to ${MAX_RATE}`);
    rate = Number(subject);
    return ok(settings());
  }

  const service = SERVICES.find((name) => name === subject);
  if (!service) return refuse(404, `No such service; there are ${SERVICES.join(', ')}`);
  const after = query.get('after');
  switch (route) {
    case 'GET feed':
      if (after !== null && !/^\d+$/.test(after)) return refuse(400, 'after must be a whole number');
      return openFeed(feeds[service], after === null ? undefined : Number(after), request);
    case 'GET history':
      historyRequests++;
      return ok(history(Number(flags.seed), service));
    case 'POST stall':
    case 'POST resume':
      feeds[service].stalled = route === 'POST stall';
      return ok(settings());
    case 'POST scramble':
    case 'POST unscramble':
      feeds[service].scrambled = route === 'POST scramble';
      return ok(settings());
    case 'POST drop':
      feeds[service].drop();
      return ok(settings());
    default:
      return refuse(404, 'No such route');
  }
}
