// Serves the recipes' requests, logs them, and holds them on demand.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { LoggedRequest, Traffic } from '../src/protocol';
import { answers, type Asked } from './answers';
import { faults, lineOf, refuse, respond, takeFault } from './faults';
import { hold } from './hold';
import { inboxAnswers } from './inbox';
import { liveAnswers } from './live';
import { storingAnswers } from './stored';

const LATENCY_MS = 100;
/** Slow enough for a progress bar to be seen. */
const UPLOAD_BYTES_PER_MS = 8000;
const LOG_LENGTH = 500;

export const recipeRoutes = { ...answers, ...storingAnswers, ...liveAnswers, ...inboxAnswers };

let requests: LoggedRequest[] = [];
export const traffic = (): Traffic => ({ requests, isHeld: hold.isOn, faults });

function log(request: IncomingMessage): LoggedRequest {
  const logged: LoggedRequest = { line: lineOf(request), state: 'open' };
  requests = [...requests, logged].slice(-LOG_LENGTH);
  return logged;
}

/** Stands for a file by its size. */
async function discardSlowly(request: IncomingMessage): Promise<string> {
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    await sleep(chunk.length / UPLOAD_BYTES_PER_MS);
    await hold.isOver();
  }
  return String(size);
}

export async function serveRecipe(
  route: string,
  asked: Omit<Asked, 'body'>,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const logged = log(request);
  const fault = takeFault(request, true);
  response.on('close', () => {
    if (logged.state === 'open') logged.state = response.writableEnded ? 'answered' : 'cancelled';
  });

  // A request that breaks off was cancelled by the browser, which the log shows.
  const body = await (route === 'PUT files' ? discardSlowly(request) : text(request)).catch(() => undefined);
  if (body === undefined) return;
  if (route !== 'PUT files') logged.body = body.slice(0, 200) || undefined;
  await sleep(LATENCY_MS);
  await hold.isOver();
  if (logged.state !== 'open') return;

  if (fault && fault.kind !== 'slow') logged.state = 'failed';
  const wentWell = await respond(response, fault, () => {
    try {
      return recipeRoutes[route]({ ...asked, body });
    } catch (error) {
      return refuse(400, `A bad request: ${(error as Error).message}`);
    }
  });
  if (!wentWell) logged.state = 'failed';
}
