import assert from 'node:assert/strict';
import { appendFileSync } from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../support.js';
import { MARKUP, open, scratchFile } from './scene.js';

const STOPPED = 'Stopped. Nothing was imported or replaced.';

async function openImport(t, prepare, options) {
  const scene = await open(t, 'Importing a large CSV file', prepare, options);
  const picker = scene.page.getByLabel('CSV file');
  const choose = (content) =>
    picker.setInputFiles({ name: 'a.csv', mimeType: 'text/csv', buffer: Buffer.from(content) });
  const last = async () => (await scene.stored()).imports.at(-1);
  const lines = async () => (await scene.lines()).filter((line) => line && !line.startsWith('It replaces'));
  const shows = (...expected) => eventually(async () => assert.deepEqual(await lines(), expected));
  const give = (content) => choose(content).then(() => scene.press('Import'));
  const table = () =>
    scene.page
      .locator('#recipe tr')
      .evaluateAll((rows) => rows.map(({ cells }) => [...cells].map((cell) => cell.textContent)));
  return {
    ...scene,
    picker,
    choose,
    give,
    last,
    lines,
    shows,
    previews: (...expected) => eventually(async () => assert.deepEqual(await table(), expected)),
    async imports(content, rows) {
      await give(content);
      await shows(`Done. Rows stored: ${rows.length}`);
      assert.deepEqual((await last()).rows, rows, String(content).slice(0, 80));
    },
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
    save('|', '\n'),
    `\ufeff${save(',', '\r\n')}`,
    `\ufeff${save(';', '\r\n')};\r\n\r\n`,
    `sep=;\r\n${save(';', '\r\n')}`,
    save(';', '\r').trimEnd(),
    save(';', ';;\r\n'),
    save(',', '\r\n').replace('\r', ''),
    Buffer.from(save(';', '\r\n'), 'latin1'),
    save(';', '\n'),
    Buffer.from(`\ufeff${save('\t', '\r\n')}`, 'utf16le'),
    Buffer.from(save('\t', '\r\n'), 'utf16le').swap16(),
    `A title\n${save(';', '\n')}`,
    `Sales, 2024;\n;\n${save(';', '\n')}`,
  ];
  for (const form of forms) await scene.imports(form, rows);
});

test('reads one column, whatever its cells have', async (t) => {
  const scene = await openImport(t);
  for (const [lead, cells] of [
    ['', ['1,50', '2,75']],
    ['sep=;\n', ['1,50', '2,75']],
    ['', ['a', 'b;c', 'd']],
  ]) {
    await scene.imports(
      `${lead}Betrag\n${cells.join('\n')}\n`,
      cells.map((Betrag) => ({ Betrag })),
    );
  }
});

test('shows the first rows before anything is sent, also on a phone', async (t) => {
  const scene = await openImport(t);
  const content = `Weight, kg;Price, EUR;${MARKUP}\n1,5;2,50;x\n`;
  await scene.picker.setInputFiles(scratchFile(t, `${'long'.repeat(30)}.csv`, content).path);
  await scene.previews(['Weight, kg', 'Price, EUR', MARKUP], ['1,5', '2,50', 'x']);
  await scene.photograph('preview');
  await scene.fitsPhone();
  await scene.hasHad();
});

test('each guess can be set right, and the next file is guessed afresh', async (t) => {
  const scene = await openImport(t);
  const bytes = Buffer.from('Name\nNov\xe1k, Ji\xf8\xed\nDoe, Jo\n', 'latin1');
  await scene.choose(bytes);
  await scene.previews(['Novák', 'Jiøí'], ['Doe', ' Jo']);
  await scene.page.getByLabel('Names in row').fill('1');
  await scene.shows('Row 2 fills column 2, which has no name.');
  await scene.photograph('wrong');
  await scene.page.getByLabel('Separator').selectOption('None');
  await scene.page.getByLabel('Encoding').selectOption('windows-1250');
  await scene.previews(['Name'], ['Novák, Jiří'], ['Doe, Jo']);
  await scene.press('Import');
  await scene.shows('Done. Rows stored: 2');
  assert.deepEqual((await scene.last()).rows, [{ Name: 'Novák, Jiří' }, { Name: 'Doe, Jo' }]);
  await scene.imports('a,b\nMüller,1\n', [{ a: 'Müller', b: '1' }]);
});

test('refuses a file that it cannot read with the true cause, and sends nothing', async (t) => {
  const scene = await openImport(t);
  for (const [content, problem] of [
    ['', 'The file has no rows of values.'],
    [Buffer.of(0x50, 0x4b, 3, 4, 0x14, 0, 0xff), 'This is a workbook or a ZIP file. Save it as CSV.'],
    ['a,b\n', 'The file has no rows of values.'],
    ['%PDF\0\0', 'It has NUL bytes, read as windows-1252.'],
    [`a,b\n"${'x'.repeat(2e6)}`, 'Row 2 has a quote that is never closed.'],
    ['a,a\n1,2\n', 'Two columns are named a.'],
  ]) {
    await scene.choose(content);
    await scene.shows(problem);
  }
  await scene.hasHad();
});

test('a bad row, or a file that changes after the preview, leaves the earlier import as it is', async (t) => {
  const scene = await openImport(t);
  const rows = numbered(2);
  await scene.imports(csvOf(rows), rows);
  for (const [bad, problem] of [
    ['3\n', 'Row 12 has too few cells.'],
    ['"3,4\n', 'Row 12 has a stray quote.'],
  ]) {
    await scene.give(`a,b\n${'1,2\n'.repeat(10)}${bad}5,6\n`);
    await scene.shows(STOPPED, problem);
  }
  const file = scratchFile(t, 'a.csv', 'a,b\n1,2\n');
  await scene.picker.setInputFiles(file.path);
  await scene.previews(['a', 'b'], ['1', '2']);
  file.change('a,b\n3,4\n5,6\n');
  await scene.press('Import');
  await scene.shows(STOPPED, 'The file has changed. Pick it again.');
  assert.deepEqual(
    (await scene.stored()).imports.map((one) => one.rows),
    [rows],
  );
});

test('a first request that arrives late, after its retry has finished, changes nothing', async (t) => {
  const scene = await openImport(t, (server) => server.fault('late', 'POST', 3000));
  const rows = numbered(2);
  await scene.imports(csvOf(rows), rows);
  await sleep(3000);
  assert.deepEqual((await scene.last()).rows, rows);
});

test('through failures and a refusal, each row is stored once, whatever slice it spans', async (t) => {
  const rows = numbered(18_000);
  const scene = await openImport(t, async (server) => {
    for (const kind of [503, 'lost', 'drop']) await server.fault(kind, 'from=0');
    await server.fault(429, 'from=5000', 1000);
    await server.fault(422, 'from=10000');
  });
  await scene.give(csvOf(rows));
  await scene.shows(STOPPED, 'The server does not accept this.');
  await scene.photograph('error');
  await scene.hasStored('imports', []);
  await scene.fault('lost', 'PATCH');
  await scene.imports(csvOf(rows), rows);
});

test('it claims nothing when the last answer never comes', async (t) => {
  const scene = await openImport(t);
  for (let i = 0; i < 4; i++) await scene.fault('lost', 'PATCH');
  await scene.give(csvOf(numbered(2)));
  await scene.shows('The server has not said whether it finished.', 'The connection failed.');
});

/** An import whose second batch waits for a minute. */
async function openHalfway(t) {
  const scene = await openImport(t, (server) => server.fault(429, 'from=5000', 60_000));
  await scene.give(csvOf(numbered(8000)));
  await scene.hasRequest('from=5000 failed');
  await scene.shows('Importing… Rows received: 5000');
  return { ...scene, goOn: () => scene.page.clock.fastForward(60_000) };
}

test('it goes on when the user leaves, and warns of a reload', async (t) => {
  const scene = await openHalfway(t);
  await scene.leave();
  await scene.warnsOfReload();
  await scene.goOn();
  await scene.go();
  await scene.shows('Done. Rows stored: 8000');
  assert.equal((await scene.last()).count, 8000);
});

test("another tab's import of that name stands until this one has finished, and after Cancel", async (t) => {
  const scene = await openHalfway(t);
  const other = await scene.secondTab();
  await other.page.getByLabel('CSV file').setInputFiles(scratchFile(t, 'a.csv', 'a,b\n1,2').path);
  await other.press('Import');
  await other.page.getByText('Done. Rows stored: 1').waitFor();
  await scene.press('Cancel');
  await scene.shows(STOPPED);
  await scene.goOn();
  await sleep(500);
  assert.deepEqual(
    (await scene.stored()).imports.map(({ count }) => count),
    [1],
  );
});

test('a server that restarts stops it', async (t) => {
  const scene = await openHalfway(t);
  await scene.restartServer();
  await scene.goOn();
  await scene.shows(STOPPED, 'The server no longer has this import.');
  await scene.hasStored('imports', []);
});

test('100 MB are imported whole, in a heap that stays small, while the page draws', async (t) => {
  const file = scratchFile(t, 'large.csv', '\ufeffid;text;price\r\n').path;
  const cells = ['12345', `é${'x'.repeat(80)}\r\ny`, '3,50'];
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
  await scene.press('Import');
  const [heaps, shown] = [[], new Set()];
  for (let line = ''; !/^(Done|Stopped)/.test(line); line = (await scene.lines())[0] ?? '') {
    await devtools.send('HeapProfiler.collectGarbage');
    heaps.push((await devtools.send('Runtime.getHeapUsage')).usedSize / 1e6);
    if (shown.add(line).size === 5) await scene.photograph('importing');
    await scene.page.waitForTimeout(200);
  }
  await scene.shows('Done. Rows stored: 1000000');
  const { count, length } = await scene.last();
  assert.deepEqual([count, length], [1e6, 1e6 * cells.join('').length]);

  const times = await scene.page.evaluate(() => window.frameTimes);
  const longest = Math.max(...times.slice(1).map((time, i) => time - times[i]));
  t.diagnostic(
    `heap up to ${Math.max(...heaps).toFixed(1)} MB, ${times.length} frames, the longest ${Math.round(longest)} ms`,
  );
  assert.ok(Math.max(...heaps) < 25 && shown.size > 3 && times.length > 100);
});
