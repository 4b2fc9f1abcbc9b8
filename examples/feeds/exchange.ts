// A stand-in for a feed's server, on loopback. Message n is a function of n, so a restart has the same history.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import type { Message, Page } from './feed';

export const OPENING = Date.UTC(2026, 0, 5, 9);
/** The milliseconds between two messages of a feed, by their stamps. */
export const STEP = 250;
const PAGE_SIZE = 500;
const SYMBOLS = ['TEA', 'OAT', 'RYE'];

/** One message in five is a heartbeat, and about one tick in 400 has no price. */
export function messageAt(feed: string, seq: number): Message {
  const mixed = Math.imul(seq + feed.charCodeAt(0) * 7919, 0x9e3779b1) >>> 8;
  const stamp = { feed, seq, time: OPENING + seq * STEP + (mixed % 4) * 50 };
  if (mixed % 5 === 0) return stamp;
  const price = mixed % 401 === 0 ? 0 : (10_000 + (mixed % 997)) / 100;
  return { ...stamp, tick: { symbol: SYMBOLS[mixed % 3], price, size: 1 + (mixed % 7) } };
}

/** Starts with `count` messages in its history. */
export async function startExchange(feed: string, count: number) {
  function answer({ pathname, searchParams }: URL): number | Page | undefined {
    if (pathname === '/seek')
      return Math.max(Math.ceil((Number(searchParams.get('time')) - OPENING) / STEP), 0);
    const from = Number(searchParams.get('from'));
    if (pathname !== '/history' || !(from <= count)) return undefined;
    const length = Math.min(PAGE_SIZE, count - from);
    const messages = Array.from({ length }, (_, index) => messageAt(feed, from + index));
    return { messages, hasMore: from + length < count };
  }

  const server = createServer((request, response) => {
    const body = answer(new URL(request.url!, 'http://127.0.0.1'));
    response.writeHead(body === undefined ? 404 : 200).end(JSON.stringify(body));
  });
  const { clients } = new WebSocketServer({ server, path: '/live' });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    server,
    clients,
    /** As a real server does, it drops a client that has fallen far behind. */
    publish(): void {
      const text = JSON.stringify(messageAt(feed, count++));
      for (const client of clients)
        if (client.bufferedAmount > 2 ** 20) client.terminate();
        else client.send(text);
    },
    close(): void {
      for (const client of clients) client.terminate();
      server.close().closeAllConnections();
    },
  };
}
