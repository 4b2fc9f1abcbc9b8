// An answer that comes word by word.
import { EventEmitter } from 'node:events';
import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Answers } from './answers';
import { hold } from './hold';

const ANSWER =
  'A source that cannot be paused fills the heap when its consumer is slow.\n' +
  'Backpressure lets the consumer say when it has enough, so only a few values are ever on their way. ✓';

/** Emits `cut` to break every stream, and `close` to end each in good order. */
export const liveOrders = new EventEmitter().setMaxListeners(0);

function startStream(response: ServerResponse): (text: string) => boolean {
  response
    .writeHead(200, { 'content-type': 'application/x-ndjson', 'cache-control': 'no-store' })
    .flushHeaders();
  const [cut, close] = [() => response.destroy(), () => response.end()];
  liveOrders.on('cut', cut).on('close', close);
  response.on('close', () => liveOrders.off('cut', cut).off('close', close));
  return (text) => !response.destroyed && !response.writableEnded && (response.write(text), true);
}

/** Each line comes in two halves, as it may on a real network. */
async function answer(response: ServerResponse, question: string): Promise<void> {
  const write = startStream(response);
  for (const text of `You asked: ${question}\n${ANSWER}`.split(/(?<= )/)) {
    const line = `${JSON.stringify({ text })}\n`;
    if (!write(line.slice(0, 5))) return;
    await sleep(60);
    await hold.isOver();
    if (!write(line.slice(5))) return;
  }
  response.end('{"done":true}\n');
}

export const liveAnswers: Answers = {
  'POST answer'({ body }) {
    const { question } = JSON.parse(body);
    return (response) => answer(response, question);
  },
};
