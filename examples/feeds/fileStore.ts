// A stand-in for a slow database: one JSON file, which each write replaces whole.
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Row, Store } from './bars';

export async function openStore(path: string, beginning: number): Promise<Store> {
  await mkdir(dirname(path), { recursive: true });
  const saved: Row[] = existsSync(path) ? JSON.parse(await readFile(path, 'utf8')) : [];
  const table = new Map(saved.map((row) => [row.id, row]));
  return {
    lastMinute: async () =>
      [...table.values()].reduce(
        (last, row) => ('start' in row ? Math.max(last, row.start) : last),
        beginning,
      ),
    async write(rows) {
      await sleep(100);
      for (const row of rows) table.set(row.id, row);
      await writeFile(`${path}.new`, JSON.stringify([...table.values()]));
      await rename(`${path}.new`, path);
    },
  };
}
