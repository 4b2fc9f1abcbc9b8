// Serves the recipes' requests, logs them, and holds or fails them on demand.
import { EventEmitter, once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { LoggedRequest, Traffic } from '../src/protocol';
import { answers } from './answers';

const LATENCY_MS = 150;
/** Slow enough for a progress bar to be seen. */
const UPLOAD_BYTES_PER_MS = 8000;
const LOG_LENGTH = 500;

export const traffic: Traffic = { requests: [], isHeld: false, failsNext: false };
const releases = new EventEmitter().setMaxListeners(0);

/** Returns whether it knows the order. */
export function obey(order: string): boolean {
  if (order === 'fail') traffic.failsNext = true;
  else if (order === 'hold' || order === 'release') traffic.isHeld = order === 'hold';
  else return false;
  if (!traffic.isHeld) releases.emit('release');
  return true;
}

async function whileHeld(): Promise<void> {
  if (traffic.isHeld) await once(releases, 'release');
}

async function discardSlowly(request: IncomingMessage): Promise<void> {
  for await (const chunk of request) {
    await sleep(chunk.length / UPLOAD_BYTES_PER_MS);
    await whileHeld();
  }
}

export async function serveRecipe(
  route: string,
  subject: string,
  query: URLSearchParams,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const logged: LoggedRequest = { line: `${request.method} ${request.url}`, state: 'open' };
  const fails = traffic.failsNext;
  traffic.failsNext = false;
  traffic.requests = [...traffic.requests, logged].slice(-LOG_LENGTH);
  response.on('close', () => {
    if (logged.state === 'open') logged.state = 'cancelled';
  });

  try {
    if (route === 'PUT files') await discardSlowly(request);
    else logged.body = (await text(request)).slice(0, 200) || undefined;
  } catch {
    // The browser has cancelled it, which the log shows.
    return;
  }
  await sleep(LATENCY_MS);
  await whileHeld();
  if (logged.state !== 'open') return;
  const answer = fails ? undefined : answers[route](subject, query);
  logged.state = answer ? 'answered' : 'failed';
  response
    .writeHead(answer ? 200 : fails ? 500 : 404, { 'content-type': 'application/json' })
    .end(JSON.stringify(answer ?? {}));
}
