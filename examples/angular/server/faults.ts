// The server's bad days: faults that it has been told to have, each for one request.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Fault } from '../src/protocol';

const SLOW_MS = 3000;

/** An answer in JSON, or a function that streams one. */
export type Reply = { status: number; body: object } | ((response: ServerResponse) => unknown);

export const ok = (body: object = {}): Reply => ({ status: 200, body });
export const refuse = (status: number, message: string): Reply => ({ status, body: { message } });

export const faults: Fault[] = [];

export const lineOf = ({ method, url }: IncomingMessage): string => `${method} ${url}`;

/** Takes the oldest fault that fits a request. One with no `match` fits only those of the recipes. */
export function takeFault(request: IncomingMessage, isRecipe: boolean): Fault | undefined {
  const position = faults.findIndex(({ match }) => (match ? lineOf(request).includes(match) : isRecipe));
  return position < 0 ? undefined : faults.splice(position, 1)[0];
}

/** Half an answer. With none at all, a browser would send the request again by itself. */
function cut(response: ServerResponse): void {
  response.writeHead(200, { 'content-length': 99 }).write('{', () => response.destroy());
}

export function send(response: ServerResponse, reply: Reply): void {
  if (typeof reply === 'function') reply(response);
  else
    response.writeHead(reply.status, { 'content-type': 'application/json' }).end(JSON.stringify(reply.body));
}

/** Does the `work` of a request and answers it, as far as `fault` allows. Resolves to whether all went well. */
export async function respond(
  response: ServerResponse,
  fault: Fault | undefined,
  work: () => Reply | Promise<Reply>,
): Promise<boolean> {
  const { kind, ms = SLOW_MS } = fault ?? {};
  if (typeof kind === 'number') {
    if (kind === 429) response.setHeader('retry-after', Math.ceil(ms / 1000));
    send(response, {
      status: kind,
      body: kind === 422 ? { message: 'The server does not accept this.' } : {},
    });
    return false;
  }
  if (kind === 'drop' || kind === 'late') cut(response);
  if (kind === 'drop') return false;
  if (kind === 'slow' || kind === 'late') await sleep(ms);
  const reply = await work();
  if (kind === 'lost') cut(response);
  if (kind === 'lost' || kind === 'late') return false;
  send(response, reply);
  return typeof reply === 'function' || reply.status === 200;
}
