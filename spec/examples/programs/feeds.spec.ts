import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { OPENING } from '../../../examples/feeds/exchange';
import { byId, MINUTE, modelRows, publish, requestsTo, startFeeds, until } from '../feedModel';

let folder, store, runs, feeds;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'more-rxjs-'));
  [store, runs, feeds] = [join(folder, 'bars.json'), [], []];
});
afterEach(() => {
  runs.forEach(({ child }) => child.kill('SIGKILL'));
  feeds.forEach((feed) => feed.close());
  rmSync(folder, { recursive: true });
});

function start() {
  const args = [
    '--import',
    'tsx',
    'examples/feeds/main.ts',
    '--store',
    store,
    ...feeds.map(({ url }) => url),
  ];
  const child = spawn(process.execPath, args, { cwd: join(__dirname, '../../..') });
  const run = { child, rows: [], stderr: '', closed: once(child, 'close') };
  createInterface(child.stdout).on('line', (line) => run.rows.push(JSON.parse(line)));
  child.stderr.on('data', (chunk) => (run.stderr += chunk));
  runs.push(run);
  return run;
}

const minuteOf = (row) => Math.floor(((row.start ?? row.rejected.time) - OPENING) / 60_000);
const barsIn = (rows, minute) => rows.filter((row) => 'start' in row && minuteOf(row) === minute);
const finishes = (run, minutes) => until(() => barsIn(run.rows, minutes - 1).length === 3);
const stored = () => JSON.parse(readFileSync(store, 'utf8'));

async function end(run, signal) {
  run.child.kill(signal);
  return (await run.closed)[0];
}

/** No row was ever written wrong, none twice in a run, and the store has all those of the first `minutes`. */
function expectModel(minutes) {
  const model = new Map(modelRows(minutes + 1).map((row) => [row.id, row]));
  for (const { rows } of runs) {
    expect(rows).toEqual(rows.map(({ id }) => model.get(id)));
    expect(new Set(rows.map(({ id }) => id)).size).toBe(rows.length);
  }
  const closed = stored().filter((row) => minuteOf(row) < minutes);
  expect(byId(closed)).toEqual(byId(modelRows(minutes)));
  expect(closed.some((row) => row.rejected)).toBe(true);
}

test('every bar equals the model after a stall, two cuts, a stop and a kill', async () => {
  feeds = await startFeeds(10.5 * MINUTE);
  const [stalled, cut, steady] = feeds;
  const requests = requestsTo(cut);
  const first = start();
  await finishes(first, 10);

  publish([cut, steady], 3 * MINUTE);
  await sleep(1000);
  expect(barsIn(first.rows, 10)).toEqual([]);
  publish([stalled], 3 * MINUTE);
  await finishes(first, 13);

  for (const minutes of [15, 17]) {
    publish(feeds, MINUTE);
    cut.clients.forEach((client) => client.terminate());
    publish(feeds, MINUTE);
    await finishes(first, minutes);
  }
  const pages = requests.filter((url) => url.startsWith('/history')).map((url) => Number(url.split('=')[1]));
  expect(pages.slice(0, 6)).toEqual([0, 500, 1000, 1500, 2000, 2500]);
  expect(pages.slice(6).length).toBeGreaterThanOrEqual(2);
  expect(Math.min(...pages.slice(6))).toBeGreaterThanOrEqual(13 * MINUTE);

  expect(await end(first, 'SIGINT')).toBe(0);
  expect(barsIn(stored(), 17)).toEqual([]);

  publish(feeds, 400 * MINUTE);
  const second = start();
  await until(() => second.rows.length > 0);
  await end(second, 'SIGKILL');
  expect(Math.min(...second.rows.map(minuteOf))).toBe(16);
  expect(barsIn(stored(), 416)).toEqual([]);

  const third = start();
  await finishes(third, 417);
  expect(await end(third, 'SIGINT')).toBe(0);
  expectModel(417);
});

test('alone, it starts its own feeds, and goes on where it was stopped or killed', async () => {
  for (const [minutes, signal] of [
    [6, 'SIGINT'],
    [12, 'SIGKILL'],
    [18, 'SIGINT'],
  ]) {
    const run = start();
    await finishes(run, minutes);
    expect(await end(run, signal)).toBe(signal === 'SIGINT' ? 0 : null);
  }
  expectModel(Math.max(...stored().map(minuteOf)));
});

test('it stops cleanly when its reader leaves', async () => {
  const run = start();
  await until(() => run.rows.length > 0);
  run.child.stdout.destroy();
  expect([(await run.closed)[0], run.stderr]).toEqual([0, expect.stringMatching(/^Stopped/)]);
});

test('a store that cannot be read is named, and left as it is', async () => {
  writeFileSync(store, 'notes');
  const run = start();
  expect([(await run.closed)[0], readFileSync(store, 'utf8')]).toEqual([1, 'notes']);
  expect(run.stderr).toMatch(/bars\.json: .*JSON/);
});
