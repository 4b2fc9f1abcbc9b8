import assert from 'node:assert/strict';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { eventually } from '../support.js';
import { holding, MARKUP, open } from './scene.js';

async function openImport(t, prepare, options) {
  const scene = await open(t, 'Importing a large CSV file', prepare, options);
  const picker = scene.page.getByLabel('CSV file');
  return {
    ...scene,
    picker,
    give: (content) =>
      picker.setInputFiles({ name: 'a.csv', mimeType: 'text/csv', buffer: Buffer.from(content) }),
    last: async () => (await scene.stored()).imports.at(-1),
  };
}

const numbered = (count) =>
  Array.from({ length: count }, (_, n) => ({ n: String(n), text: `€ ${n}\r\n"😀"` }));
const csvOf = (rows) =>
  `n;text\r\n${rows.map(({ n, text }) => `${n};"${text.replaceAll('"', '""')}"\r\n`).join('')}`;

test('reads files as spreadsheets save them', async (t) => {
  const scene = await openImport(t);
  const rows = [
    { name: 'café, "hot"', price: '3,50' },
    { name: `two\nlines; ${MARKUP}`, price: '' },
  ];
  const save = (delimiter, end) => {
    const quote = (cell) =>
      cell.includes(delimiter) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
    return [['name', 'price'], ...rows.map(Object.values)]
      .map((cells) => cells.map(quote).join(delimiter) + end)
      .join('');
  };
  const forms = [
    save(',', '\n'),
    `\ufeff${save(',', '\r\n')}`,
    `\ufeff${save(';', '\r\n')};\r\n\r\n`,
    `sep=;\r\n${save(';', '\r\n')}`,
    save(';', '\r').trimEnd(),
    save(';', ';;\r\n'),
    save(',', '\r\n').replace('\r', ''),
    Buffer.from(`\ufeff${save('\t', '\r\n')}`, 'utf16le'),
  ];
  for (const [i, form] of forms.entries()) {
    await scene.give(form);
    await eventually(async () => assert.equal((await scene.stored()).imports.length, i + 1));
    await scene.shows('Done. 2 rows stored');
    assert.deepEqual((await scene.last()).rows, rows, `form ${i}`);
  }

  await scene.give(Buffer.from(save(';', '\r\n'), 'latin1'));
  await scene.shows('Failed. 0 rows stored', 'The file is not valid utf-8. Choose its encoding.');
  await scene.page.getByLabel('Encoding').selectOption('windows-1252');
  await scene.press('Continue');
  await scene.shows('Done. 2 rows stored');
  assert.deepEqual((await scene.last()).rows, rows);
});

test('says what is wrong with a file, and has stored the rows before', async (t) => {
  const scene = await openImport(t);
  for (const [content, stored, problem] of [
    ['a,b\n1,2\n3\n4,5\n', 1, 'Row 3 does not fit the column names in the first row.'],
    ['A title\na;b\n1;2\n', 0, 'Row 2 does not fit the column names in the first row.'],
    ['a,b\n1,2\n"3,4\n5,6\n', 1, 'Row 3 has a stray quote.'],
    [`a,b\n"${'x'.repeat(2e6)}`, 0, 'Row 2 has a quote that is never closed.'],
    ['a,a\n1,2\n', 0, 'Two columns are named a.'],
  ]) {
    await scene.give(content);
    await scene.shows(`Failed. ${stored} rows stored`, problem);
  }
  await scene.give('');
  await scene.shows('Done. 0 rows stored');
});

test('through failures, a refusal and Continue, each row is stored once, whatever slice it spans', async (t) => {
  const rows = numbered(18_000);
  const scene = await openImport(t, async (server) => {
    for (const kind of [503, 'lost', 'drop']) await server.fault(kind, 'from=0');
    await server.fault(429, 'from=5000', 1000);
    await server.fault(422, 'from=10000');
  });
  await scene.give(csvOf(rows));
  await scene.shows('Failed. 10,000 rows stored', 'The server does not accept this.');
  await scene.photograph('error');
  await scene.press('Continue');
  await scene.shows('Done. 18,000 rows stored');
  assert.deepEqual((await scene.last()).rows, rows);
});

for (const [how, stop] of [
  ['Cancel', (scene) => scene.press('Cancel').then(() => scene.shows('Cancelled. 0 rows stored'))],
  ['leaving', (scene) => scene.leave()],
]) {
  test(`${how} aborts the request, and sends none of the rows that wait`, async (t) => {
    const scene = await openImport(t, holding);
    await scene.give(csvOf(numbered(18_000)));
    await scene.hasRequest('open');
    const [request] = await scene.requests();
    await stop(scene);
    await scene.hasHad(request.replace('open', 'cancelled'));
    await scene.order('release');
    await scene.hasHad(request.replace('open', 'cancelled'));
    await scene.hasStored('imports', []);
  });
}

test('100 MB are imported whole, in a heap that stays small, while the page draws', async (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'more-rxjs-csv-'));
  t.after(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'large.csv');
  const cells = ['12345', `é${'x'.repeat(80)}\r\ny`, '3,50'];
  writeFileSync(file, '\ufeffid;text;price\r\n');
  for (let i = 0; i < 100; i++)
    appendFileSync(file, `${cells[0]};"${cells[1]}";${cells[2]}\r\n`.repeat(10_000));

  const scene = await openImport(t, undefined, { hasClock: false });
  const devtools = await scene.page.context().newCDPSession(scene.page);
  await scene.page.evaluate(() => {
    const note = (now) => (window.frameTimes.push(now), requestAnimationFrame(note));
    window.frameTimes = [];
    requestAnimationFrame(note);
  });
  await scene.picker.setInputFiles(file);
  const [heaps, shown] = [[], new Set()];
  for (let line = ''; !/^(Done|Failed)/.test(line); line = (await scene.lines())[0] ?? '') {
    await devtools.send('HeapProfiler.collectGarbage');
    heaps.push((await devtools.send('Runtime.getHeapUsage')).usedSize / 1e6);
    if (shown.add(line).size === 5) await scene.photograph('importing');
    await scene.page.waitForTimeout(200);
  }
  await scene.shows('Done. 1,000,000 rows stored');
  const { count, length } = await scene.last();
  assert.deepEqual([count, length], [1e6, 1e6 * cells.join('').length]);

  const times = await scene.page.evaluate(() => window.frameTimes);
  const longest = Math.max(...times.slice(1).map((time, i) => time - times[i]));
  t.diagnostic(
    `heap up to ${Math.max(...heaps).toFixed(1)} MB, ${times.length} frames, the longest ${Math.round(longest)} ms`,
  );
  assert.ok(Math.max(...heaps) < 25 && shown.size > 3 && times.length > 100);
});
