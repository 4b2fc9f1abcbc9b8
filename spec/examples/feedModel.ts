// The bars of the stand-in feeds by a sort and a loop, and what the tests do to those feeds.
import { setTimeout as sleep } from 'node:timers/promises';
import { messageAt, OPENING, startExchange, STEP } from '../../examples/feeds/exchange';

const NAMES = ['A', 'B', 'C'];
/** In messages. */
export const MINUTE = 60_000 / STEP;

/** Every bar and reject of the first so many minutes. */
export function modelRows(minutes) {
  const rows = [];
  for (let minute = 0; minute < minutes; minute++) {
    const start = OPENING + minute * 60_000;
    const messages = NAMES.flatMap((feed) =>
      Array.from({ length: MINUTE }, (_, index) => messageAt(feed, minute * MINUTE + index)),
    ).sort((a, b) => a.time - b.time);
    for (const rejected of messages.filter(({ tick }) => tick?.price === 0))
      rows.push({ id: `${rejected.feed} #${rejected.seq}`, rejected });
    const valid = messages.map(({ tick }) => tick).filter((tick) => tick?.price > 0);
    for (const symbol of new Set(valid.map((tick) => tick.symbol))) {
      const ticks = valid.filter((tick) => tick.symbol === symbol);
      const prices = ticks.map(({ price }) => price);
      const [open, high, low, close] = [prices[0], Math.max(...prices), Math.min(...prices), prices.at(-1)];
      const volume = ticks.reduce((sum, { size }) => sum + size, 0);
      rows.push({ id: `${symbol} ${start}`, start, open, high, low, close, volume });
    }
  }
  return rows;
}

export const byId = (rows) => [...rows].sort((a, b) => a.id.localeCompare(b.id));

export const startFeeds = (count) => Promise.all(NAMES.map((feed) => startExchange(feed, count)));

export function publish(feeds, count) {
  for (let sent = 0; sent < count; sent++) feeds.forEach((feed) => feed.publish());
}

export function requestsTo({ server }) {
  const requests = [];
  server.on('request', ({ url }) => requests.push(url));
  return requests;
}

export async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    if (tries === 3000) throw new Error(`Still false: ${condition}`);
    await sleep(10);
  }
}
