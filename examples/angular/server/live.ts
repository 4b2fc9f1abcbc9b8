// The recipes' live streams: an answer word by word, a chat, and prices.
import { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocketServer } from 'ws';
import type { LoggedRequest } from '../src/protocol';
import type { Answers } from './answers';
import { hold } from './hold';

const ANSWER =
  'A source that cannot be paused fills the heap when its consumer is slow.\n' +
  'A valve lets the consumer say when it has enough, so only a few values are ever on their way. ✓';

/** Emits `cut` to break every stream, and `close` to end each in good order. */
export const liveOrders = new EventEmitter().setMaxListeners(0);

function obeyOrders(connection: EventEmitter, cut: () => void, close: () => void): void {
  liveOrders.on('cut', cut).on('close', close);
  connection.on('close', () => liveOrders.off('cut', cut).off('close', close));
}

function startStream(response: ServerResponse, type: string): (text: string) => boolean {
  response.writeHead(200, { 'content-type': type, 'cache-control': 'no-store' }).flushHeaders();
  obeyOrders(
    response,
    () => response.destroy(),
    () => response.end(),
  );
  return (text) => !response.destroyed && !response.writableEnded && (response.write(text), true);
}

/** Each line comes in two halves, as it may on a real network. */
async function answer(response: ServerResponse, question: string): Promise<void> {
  const write = startStream(response, 'application/x-ndjson');
  for (const text of `You asked: ${question}\n${ANSWER}`.split(/(?<= )/)) {
    const line = `${JSON.stringify({ text })}\n`;
    if (!write(line.slice(0, 5))) return;
    await sleep(60);
    await hold.isOver();
    if (!write(line.slice(5))) return;
  }
  response.end('{"done":true}\n');
}

const chat: { id: number; sender: string; text: string }[] = [];

export function say(
  sender = ['user-1', 'user-1', 'user-2'][chat.length % 3],
  text = `Message ${chat.length + 1}`,
): void {
  chat.push({ id: chat.length + 1, sender, text });
  liveOrders.emit('said');
}

function followChat(response: ServerResponse, after: number): void {
  const write = startStream(response, 'text/event-stream');
  const catchUp = (): void => {
    for (; after < chat.length; after++) write(`data: ${JSON.stringify(chat[after])}\n\n`);
  };
  catchUp();
  liveOrders.on('said', catchUp);
  response.on('close', () => liveOrders.off('said', catchUp));
}

export const liveAnswers: Answers = {
  'POST answer'({ body }) {
    const { question } = JSON.parse(body);
    return (response) => answer(response, question);
  },
  'GET chat':
    ({ query }) =>
    (response) =>
      followChat(response, Math.max(0, Math.floor(Number(query.get('after')) || 0))),
};

export const prices: Record<string, number> = { COFFEE: 100, SUGAR: 20, TEA: 50 };
const sockets = new WebSocketServer({ noServer: true });
let ticks = 0;

/** Sends about a thousand quotes a second. */
export function servePrices(
  request: IncomingMessage,
  connection: Duplex,
  head: Buffer,
  logged: LoggedRequest,
): void {
  sockets.handleUpgrade(request, connection, head, (socket) => {
    const quote = (): void => {
      for (let i = 0; i < 10 && !hold.isOn; i++) {
        const symbol = Object.keys(prices)[++ticks % 3];
        prices[symbol] = Math.round(100 * prices[symbol] + 5 * Math.sin(ticks / 50)) / 100;
        socket.send(JSON.stringify({ symbol, price: prices[symbol] }));
      }
    };
    const timer = setInterval(quote, 10);
    obeyOrders(
      socket,
      () => socket.terminate(),
      () => socket.close(1000),
    );
    socket.on('error', () => socket.terminate());
    socket.on('close', () => {
      clearInterval(timer);
      logged.state = 'cancelled';
    });
  });
}
