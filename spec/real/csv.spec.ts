// The recipe for a CSV file on the page of `pull`, on real files.
import { createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Duplex, pipeline } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'csv-parse';
import { batchMap, pull } from 'more-rxjs';
import { concatAll, lastValueFrom, NEVER, toArray } from 'rxjs';

const folder = mkdtempSync(join(tmpdir(), 'more-rxjs-'));
afterAll(() => rmSync(folder, { recursive: true }));

function open(content) {
  const path = join(folder, content === undefined ? 'gone.csv' : 'rows.csv');
  if (content !== undefined) writeFileSync(path, content);
  const file = createReadStream(path);
  const text = Duplex.from(new TextDecoderStream('utf-8', { fatal: true }));
  return { file, rows$: pull(pipeline(file, text, parse({ columns: true }), () => {})) };
}

const rowsIn = (content) =>
  lastValueFrom(
    open(content).rows$.pipe(
      batchMap(500, (batch) => sleep(1, batch)),
      concatAll(),
      toArray(),
    ),
  );

test('every row comes, with a BOM, CRLF, and line breaks and characters across chunks', async () => {
  const rows = await rowsIn(`\ufeffid,note\r\n${'1,"€\r\n€"\r\n'.repeat(20_000)}`);
  expect(rows).toEqual(Array(20_000).fill({ id: '1', note: '€\r\n€' }));
});

test.each([
  ['a file that is missing', undefined, /ENOENT/],
  ['another encoding', Buffer.from('name\ncafé\n', 'latin1'), /not valid for encoding utf-8/],
  ['a row of another length', 'a,b\n1,2\n3\n', /line 3/],
  ['a quote that is not closed', 'a\n"1\n2\n', /Quote Not Closed/],
])('%s is an error', (_, content, message) =>
  expect(rowsIn(content)).rejects.toMatchObject({ message: expect.stringMatching(message) }),
);

test('a stuck insert pauses the reading, and unsubscribing closes the file', async () => {
  const { file, rows$ } = open(`id\n${'1234567\n'.repeat(2_000_000)}`);
  const subscription = rows$.pipe(batchMap(500, () => NEVER)).subscribe();
  for (let before = -1; file.bytesRead === 0 || file.bytesRead > before; await sleep(200))
    before = file.bytesRead;
  expect(file.bytesRead).toBeLessThan(4_000_000);
  const closed = new Promise((resolve) => file.on('close', resolve));
  subscription.unsubscribe();
  await closed;
});
