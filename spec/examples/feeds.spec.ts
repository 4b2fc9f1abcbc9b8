// "From live feeds to bars", on real sockets. What needs a process of its own is in programs/feeds.spec.ts.
import { setTimeout as sleep } from 'node:timers/promises';
import { NEVER, Subject } from 'rxjs';
import { writeBars } from '../../examples/feeds/bars';
import { messageAt, OPENING } from '../../examples/feeds/exchange';
import { byId, MINUTE, modelRows, publish, requestsTo, startFeeds, until } from './feedModel';

let feeds, stop$;
beforeEach(async () => ([feeds, stop$] = [await startFeeds(5 * MINUTE + 10), new Subject()]));
afterEach(() => {
  stop$.next();
  feeds.forEach((feed) => feed.close());
});

function run({ write = async () => {}, patience = 2000, since = OPENING, stop = stop$ } = {}) {
  const seen = { rows: [], end: undefined };
  const store = {
    lastMinute: async () => since,
    write: (rows) => write(rows).then(() => seen.rows.push(...rows)),
  };
  const urls = feeds.map(({ url }) => url);
  writeBars(urls, store, stop, patience).subscribe({
    error: (error) => (seen.end = error),
    complete: () => (seen.end = 'complete'),
  });
  return seen;
}

const bars = (rows) => byId(rows.filter((row) => 'start' in row));
async function expectBars(seen, minutes) {
  await until(() => bars(seen.rows).length >= 3 * minutes || seen.end);
  expect([seen.end, bars(seen.rows)]).toEqual([undefined, bars(modelRows(minutes))]);
}

test('a stop writes the whole bars, drops the open ones and closes the sockets', async () => {
  const seen = run({ write: () => sleep(50) });
  await expectBars(seen, 5);
  stop$.next();
  await until(() => seen.end && feeds.every(({ clients }) => clients.size === 0));
  expect([seen.end, byId(seen.rows)]).toEqual(['complete', byId(modelRows(5))]);
});

test('a connection that dies without closing is replaced, from the next message on', async () => {
  const requests = requestsTo(feeds[0]);
  const seen = run({ patience: 1000 });
  await expectBars(seen, 5);
  for (const client of feeds[0].clients) client.send = () => {};
  publish(feeds, MINUTE);
  await expectBars(seen, 6);
  expect(requests.slice(0, 5)).toEqual([
    `/seek?time=${OPENING}`,
    ...[0, 500, 1000, 1210].map((from) => `/history?from=${from}`),
  ]);
});

test('a message that the socket skips is fetched from the history, and a repeat is dropped', async () => {
  const seen = run();
  await expectBars(seen, 5);
  const [client] = feeds[1].clients;
  client.send(JSON.stringify(messageAt('B', 1208)));
  jest.spyOn(client, 'send').mockImplementationOnce(() => {});
  publish(feeds, MINUTE);
  await expectBars(seen, 6);
});

test.each([null, 7, {}, { symbol: 'TEA', price: '1', size: 1 }, { symbol: 'TEA', price: 1, size: -1 }])(
  'the tick %j is set aside',
  async (tick) => {
    const seen = run();
    await expectBars(seen, 5);
    const rejected = { ...messageAt('A', 1210), tick };
    for (const client of feeds[0].clients) client.send(JSON.stringify(rejected));
    publish(feeds, 10);
    await until(() => seen.rows.some(({ id }) => id === 'A #1210') || seen.end);
    expect(seen.rows).toContainEqual({ id: 'A #1210', rejected });
  },
);

test('a store that is stuck pauses the reading of the history', async () => {
  feeds.forEach((feed) => feed.close());
  feeds = await startFeeds(1e7);
  const requests = requestsTo(feeds[0]);
  let release;
  const stuck = new Promise((resolve) => (release = resolve));
  run({ write: () => stuck });
  let before;
  do {
    before = requests.length;
    await sleep(500);
  } while (requests.length > before && before < 200);
  // Two batches of 500 rows are under 340 minutes, which is 164 pages.
  expect(requests.length).toBeLessThan(170);
  release();
  await until(() => requests.length > before);
});

test('a store that fails ends the run with its error, and no later batch is written', async () => {
  const write = jest.fn(() => Promise.reject(new Error('disk full')));
  const seen = run({ write, stop: NEVER });
  await until(() => seen.end && feeds.every(({ clients }) => clients.size === 0));
  expect([seen.end.message, write.mock.calls.length]).toEqual(['disk full', 1]);
});

test('a feed that goes on refusing ends the run, and is named', async () => {
  const seen = run({ since: OPENING + 3_600_000, patience: 500 });
  await until(() => seen.end);
  expect([seen.end.message, seen.rows]).toEqual([
    expect.stringMatching(/history\?from=14400 answered 404/),
    [],
  ]);
});

test('a second client gets the same bars', async () => {
  const both = [run(), run()];
  await expectBars(both[0], 5);
  publish(feeds, MINUTE);
  for (const seen of both) await expectBars(seen, 6);
});
