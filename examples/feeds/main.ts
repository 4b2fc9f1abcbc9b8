// usage: main.ts [--store FILE] [URL ...]. With no URLs it starts three feeds, on which a minute takes a second.
import { parseArgs } from 'node:util';
import { interval, noop, Subject } from 'rxjs';
import { type Row, writeBars } from './bars';
import { OPENING, startExchange, STEP } from './exchange';
import { openStore } from './fileStore';

/** They are five minutes ahead of the store, so there is a history to read. */
async function startFeeds(lastMinute: number): Promise<string[]> {
  const count = (lastMinute + 300_000 - OPENING) / STEP;
  const exchanges = await Promise.all(
    ['A', 'B', 'C'].map((feed) => startExchange(feed, count)),
  );
  interval(STEP / 60).subscribe(() => exchanges.forEach(({ publish }) => publish()));
  return exchanges.map(({ url }) => url);
}

const stop$ = new Subject<void>();

try {
  const { values, positionals } = parseArgs({
    options: { store: { type: 'string', default: '.cache/bars.json' } },
    allowPositionals: true,
  });
  const store = await openStore(values.store, OPENING).catch((error: Error) => {
    throw new Error(`${values.store}: ${error.message}`);
  });
  const urls =
    positionals.length > 0 ? positionals : await startFeeds(await store.lastMinute());
  async function write(rows: Row[]): Promise<void> {
    await store.write(rows);
    for (const row of rows) console.log(JSON.stringify(row));
  }

  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop$.next());
  process.stdout.on('error', () => stop$.next());
  await writeBars(urls, { ...store, write }, stop$).forEach(noop);
  console.error(
    `Stopped. The bars are in ${values.store}, and the next run goes on from there.`,
  );
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
process.stdout.write('', () => process.exit());
