import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import sirv from 'sirv';
import { answerConsole } from './console';
import { ok, refuse, type Reply, respond, send, takeFault } from './faults';
import { flags } from './flags';
import { acceptSockets } from './inbox';
import { orders } from './orders';
import { stored } from './stored';
import { recipeRoutes, serveRecipe, traffic } from './traffic';

async function obey(order: string, request: IncomingMessage): Promise<Reply> {
  if (!Object.hasOwn(orders, order)) return refuse(404, 'No such order');
  try {
    orders[order](JSON.parse((await text(request)) || '{}'));
    return ok(traffic());
  } catch {
    return refuse(400, 'The body must be a JSON object');
  }
}

async function serveApi(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
  const { pathname, searchParams: query } = new URL(request.url!, 'http://localhost');
  const [, , action, subject = ''] = pathname.split('/');
  const route = `${request.method} ${action}`;

  if (Object.hasOwn(recipeRoutes, route)) return serveRecipe(route, { subject, query }, request, response);
  if (route === 'GET traffic') return send(response, ok(traffic()));
  if (route === 'GET stored') return send(response, ok(stored()));
  if (route === 'POST traffic') return send(response, await obey(subject, request));
  return respond(response, takeFault(request, false), () => answerConsole(route, subject, query, request));
}

const serveApp = sirv(flags.app, {
  onNoMatch: (_, response) =>
    response
      .writeHead(404, { 'content-type': 'text/html' })
      .end('There is no such page. <a href="/">Event console</a>'),
});
const server = createServer((request, response) =>
  (request.url!.startsWith('/api/') ? serveApi : serveApp)(request, response),
);

acceptSockets(server);
server.on('error', ({ message }) => {
  console.error(`${message}. Set PORT to use another port.`);
  process.exit(1);
});
server.listen(Number(flags.port), '127.0.0.1', () => {
  console.log(`The event console is at http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});
