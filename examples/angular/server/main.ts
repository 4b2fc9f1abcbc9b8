import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import sirv from 'sirv';
import { type Service, SERVICES, type Settings } from '../src/protocol';
import { answers } from './answers';
import { Feed } from './feed';
import { history, story } from './story';
import { obey, serveRecipe, traffic } from './traffic';

const MAX_RATE = 5000;
const SAVE_MS = 250;

const { values: flags } = parseArgs({
  options: {
    port: { type: 'string', default: process.env['PORT'] ?? '4200' },
    app: { type: 'string', default: 'dist/zoneless/browser' },
    seed: { type: 'string', default: '1' },
    rate: { type: 'string', default: '6' },
  },
});

const feeds: Record<Service, Feed> = {
  gateway: new Feed('gateway', 'sse', 20),
  stock: new Feed('stock', 'ndjson', 120),
  billing: new Feed('billing', 'sse', 250),
};
const drafts = story(Number(flags.seed));
let rate = Number(flags.rate);
let historyRequests = 0;
let saved = 0;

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

/** A slow endpoint. It only counts what it is given. */
async function save(request: IncomingMessage): Promise<void> {
  const rows = await json(request);
  if (!Array.isArray(rows)) throw new Error('not an array');
  await sleep(SAVE_MS);
  saved += rows.length;
}

function serveApi(request: IncomingMessage, response: ServerResponse): unknown {
  const { method, url } = request;
  const reply = (body: object, status = 200): unknown =>
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  const { pathname, searchParams } = new URL(url!, 'http://localhost');
  const [, , action, subject = ''] = pathname.split('/');
  const route = `${method} ${action}`;

  if (Object.hasOwn(answers, route)) return serveRecipe(route, subject, searchParams, request, response);
  if (route === 'GET traffic') return reply(traffic);
  if (route === 'POST traffic')
    return obey(subject) ? reply(traffic) : reply({ error: 'No such order' }, 404);
  if (route === 'GET settings') return reply(settings());
  if (route === 'GET stats') return reply(stats());
  if (route === 'POST save') {
    return save(request).then(
      () => reply({}),
      () => reply({ error: 'The body must be a JSON array' }, 400),
    );
  }
  if (route === 'POST rate') {
    if (!/^\d+$/.test(subject) || Number(subject) > MAX_RATE)
      return reply({ error: `The rate must be 0 to ${MAX_RATE}` }, 400);
    rate = Number(subject);
    return reply(settings());
  }

  const service = SERVICES.find((name) => name === subject);
  if (!service) return reply({ error: `No such service; there are ${SERVICES.join(', ')}` }, 404);
  const after = searchParams.get('after');
  switch (route) {
    case 'GET feed':
      if (after !== null && !/^\d+$/.test(after))
        return reply({ error: 'after must be a whole number' }, 400);
      return feeds[service].connect(response, after === null ? undefined : Number(after));
    case 'GET history':
      historyRequests++;
      return reply(history(Number(flags.seed), service));
    case 'POST stall':
    case 'POST resume':
      feeds[service].stalled = action === 'stall';
      return reply(settings());
    case 'POST scramble':
      feeds[service].scrambled = !feeds[service].scrambled;
      return reply(settings());
    case 'POST drop':
      feeds[service].drop();
      return reply(settings());
    default:
      return reply({ error: 'No such route' }, 404);
  }
}

const serveApp = sirv(flags.app);
const server = createServer((request, response) =>
  (request.url!.startsWith('/api/') ? serveApi : serveApp)(request, response),
);

server.on('error', ({ message }) => {
  console.error(`${message}. Set PORT to use another port.`);
  process.exit(1);
});
server.listen(Number(flags.port), '127.0.0.1', () => {
  console.log(`The event console is at http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});
