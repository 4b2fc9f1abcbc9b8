import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

const folder = mkdtempSync(join(tmpdir(), 'more-rxjs-'));
afterAll(() => rmSync(folder, { recursive: true }));

const command = ['--import', 'tsx', 'examples/main.ts'];
const options = {
  cwd: join(__dirname, '../../..'),
  env: { ...process.env, INIT_CWD: folder },
  encoding: 'utf8',
};

function start(files, ...args) {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [...command, ...args, ...Object.keys(files)],
    options,
  );
  return { status, stdout, stderr };
}

const at = (time, text) => `2017-05-16 00:00:${time} ${text}\n`;

test('merges by time, whatever its spelling, and keeps stack traces and stragglers', () => {
  const a = [
    at('01.5', 'a1') + '  at trace\n\nCaused by: x\n',
    at('04.000', 'a2'),
    at('03.900', 'straggler'),
  ];
  const b = [
    '2017-05-16T00:00:01,250 b1\n',
    at('01.500', 'tie'),
    '2017-05-16T02:00:02+02:00 zoned\n',
    at('05', 'b2'),
  ];
  expect(start({ 'a.log': a.join(''), 'b.log': b.join('') })).toEqual({
    status: 0,
    stdout: [b[0], a[0], b[1], b[2], a[1], a[2], b[3]].join(''),
    stderr: 'files: 2, entries: 7, out of order (kept): 1\n',
  });
});

test('the way a file was saved changes nothing', () => {
  const lines = [at('01.000', 'café'), at('02.000', '€')];
  const text = lines.join('');
  const forms = [
    `\ufeff${text}`,
    text.replaceAll('\n', '\r\n'),
    text.replaceAll('\n', '\r'),
    `\n${text.replaceAll('\n', '\n\n')}`,
    text.trimEnd(),
  ];
  expect(start(Object.fromEntries(forms.map((form, i) => [`${i}.log`, form])))).toEqual({
    status: 0,
    stdout: lines.map((line) => line.repeat(5)).join(''),
    stderr: 'files: 5, entries: 10, out of order (kept): 0, blank lines between entries (left out): 3\n',
  });
});

test('an empty file, a gzipped one, and times in brackets', () => {
  const bracketed = '[2017-05-16 00:00:02] b\n';
  const files = { 'empty.log': '', 'a.log.gz': gzipSync(at('01', 'a') + at('03', 'c')), 'b.log': bracketed };
  expect(start({ ...files, 'empty.gz': gzipSync('') })).toEqual({
    status: 0,
    stdout: at('01', 'a') + bracketed + at('03', 'c'),
    stderr: 'files: 4, entries: 3, out of order (kept): 0\n',
  });
});

test('zones are obeyed, lines are printed as they came, and each doubt gets one warning for each file', () => {
  const a = ['\x1b[32m2024-03-01 10:00:00 +0200\x1b[0m first\n', '2024-03-01\u00a011:30:00+02 third\n'];
  const b = [
    '2024-03-01 09:00:00 CET second\n',
    '2024-03-01 10:00:00 CET fourth\n',
    'Mar  1 10:00:01 x\nMar  1 10:00:02 y\n',
  ];
  expect(start({ 'a.log': a.join(''), 'b.log': b.join('') })).toEqual({
    status: 0,
    stdout: [a[0], b[0], a[1], b[1], b[2]].join(''),
    stderr:
      'warning: b.log: line 1: the zone "CET" has no certain offset, so its times are taken as UTC\n' +
      'warning: b.log: line 3: cannot read the time in "Mar  1 10:00:01 x", so such lines do not start an entry\n' +
      'files: 2, entries: 4, out of order (kept): 0\n',
  });
});

const legacy = { 'old.log': Buffer.from(at('01.000', 'café'), 'latin1') };

const wide = { 'wide.log': Buffer.from(`\ufeff${at('01.000', 'café')}`, 'utf16le') };

test('--encoding reads a legacy code page, and UTF-16', () => {
  expect(start(wide, '--encoding', 'utf-16le').stdout).toBe(at('01.000', 'café'));
  expect(start(legacy, '--encoding', 'windows-1252').stdout).toBe(at('01.000', 'café'));
});

test.each([
  [legacy, [], /^old\.log: not valid utf-8; .*--encoding/],
  [wide, [], /^wide\.log: not valid utf-8; .*--encoding utf-16le/],
  [legacy, ['--encoding', 'klingon'], /^--encoding: unknown encoding "klingon"/],
  [{ 'good.log': at('01.000', 'x') }, ['gone.log'], /^gone\.log: no such file/],
  [{ 'cut.gz': gzipSync(at('01', 'x')).subarray(0, 12) }, [], /^cut\.gz: cannot be unpacked: unexpected end/],
  [
    { 'notes.txt': '\nno \x1btimes\n' },
    [],
    /^notes\.txt: no line .* the first is "no \\u001btimes".*syslog.*JSON with a time$/m,
  ],
  [{ 'wide.log': Buffer.from(at('01', 'x'), 'utf16le') }, [], /for UTF-16 with no BOM, pass --encoding/],
  [{ 'packed.log': gzipSync(at('01', 'x')) }, [], /^packed\.log: not valid utf-8/],
  [{ 'plain.gz': at('01', 'x') }, [], /^plain\.gz: cannot be unpacked/],
  [{ 'long.txt': 'x\n'.repeat(100_001) + at('01', 'x') }, [], /^long\.txt: none of the first 100000 lines/],
  [legacy, ['--year', '2024,2025'], /^--year: 2 years for 1 files/],
  [legacy, ['--year', '24'], /^--year: "24" is not a year/],
])('a fault gets one line and a failing exit: %#', (files, args, message) => {
  const { status, stdout, stderr } = start(files, ...args);
  expect([status, stdout, stderr.split('\n').length]).toEqual([1, '', 2]);
  expect(stderr).toMatch(message);
});

test.each([[['long.log']], [[]]])('ends quietly when its reader leaves: %j', async (files) => {
  writeFileSync(join(folder, 'long.log'), at('01.000', 'x'.repeat(100)).repeat(50_000));
  const child = spawn(process.execPath, [...command, ...files], options);
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  child.stdout.once('data', () => child.stdout.destroy());
  const [status] = await once(child, 'close');
  expect([status, stderr]).toEqual([0, '']);
});

test('merges lines that start with a level, and lines of JSON', () => {
  const files = {
    'level.log':
      'INFO: 2026-02-03 10:00:01,100 a\n{"time":"2020-01-01T00:00:00Z","payload":1}\n[WARN] 2026-02-03 10:00:05,000 e\n',
    'time.log': `{"time":${Date.UTC(2026, 1, 3, 10, 0, 2)},"msg":"b"}\n{"time":${Date.UTC(2026, 1, 3, 10, 0, 6) / 1000 + 0.5}}\n`,
    'timestamp.log': '{"msg":"c","timestamp":"2026-02-03T12:00:03+02:00"}\n{"msg":"no time"}\n',
    'at.log': '{"@timestamp":"2026-02-03T10:00:04.000Z","msg":"d"}\n',
  };
  const [level, time, timestamp, atSign] = Object.values(files).map((text) => text.split('\n'));
  const { stdout, stderr } = start(files);
  expect(stdout.split('\n')).toEqual([
    level[0],
    level[1],
    time[0],
    timestamp[0],
    timestamp[1],
    atSign[0],
    level[2],
    time[1],
    '',
  ]);
  expect(stderr).toMatch(/warning: .*timestamp.log.*line 2: cannot read the time[^]*entries: 6/);
});

const serverLogs = {
  syslog: 'Mar  1 08:00:01 host sshd[24]: b\n  more of b\nMar  1 08:00:04 host cron[7]: e\n',
  'error.log': '[Fri Mar 01 08:00:00 2024] [notice] a\n[Fri Mar 01 08:00:02.500123 2024] [core:error] d\n',
  'access.log':
    '::1 - bo [01/Mar/2024:10:00:02 +0200] "GET /" c\n::1 - - [01/Mar/2024:03:01:00 -0500] "GET /" f\n',
};

test("merges syslog with a web server's logs, and says which year it took", () => {
  const { stdout, stderr } = start(serverLogs, '--year', '2024');
  expect(stdout.match(/.$/gm).join('')).toBe('abbcdef');
  expect(stderr).toBe(
    'files: 3, entries: 6, out of order (kept): 0, year taken for the start of syslog: 2024\n',
  );
});

test("without --year, that comes from the file's last change", () => {
  writeFileSync(join(folder, 'old'), 'Dec 31 23:00:00 host x\n');
  utimesSync(join(folder, 'old'), new Date(), new Date('2020-01-05'));
  expect(start({}, 'old').stderr).toContain('old: 2019');
});

test('the last entry of a syslog file is the one near its date', () => {
  const files = {
    long: ['Jan 10', 'Jun  1', 'Dec 31', 'Jan  2', 'Feb  5'].map(
      (day, i) => `${day} 10:00:00 host ${'abcdf'[i]}\n`,
    ),
    'short.gz': ['Jan 20 10:00:00 host e\n'],
  };
  for (const [name, lines] of Object.entries(files)) {
    writeFileSync(join(folder, name), name.endsWith('.gz') ? gzipSync(lines.join('')) : lines.join(''));
    utimesSync(join(folder, name), new Date(), new Date('2025-02-06'));
  }
  const { stdout, stderr } = start({}, 'long', 'short.gz');
  expect(stdout.match(/.$/gm).join('')).toBe('abcdef');
  expect(stderr).toMatch(/start of long: 2024, .* short.gz: 2025/);
});

test('one --year for files on two sides of a new year is ambiguous, and one for each is not', () => {
  const files = { january: 'Jan  1 00:00:01 host b\n', december: 'Dec 31 23:59:59 host a\n' };
  const { status, stdout, stderr } = start(files, '--year', '2024');
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^(january|december): its year is ambiguous.*(january|december).*--year 2024,2025/);
  expect(start(files, '--year', '2025,2024').stdout).toBe(files.december + files.january);
});

test('syslog from a pipe needs --year', () => {
  const piped = (...args) =>
    spawnSync(
      'sh',
      ['-c', 'echo "Mar  1 08:00:01 x" | "$@"', 'sh', process.execPath, ...command, ...args, '/dev/stdin'],
      options,
    );
  expect(piped().stderr).toMatch(/^\/dev\/stdin: .*pass --year/);
  expect(piped('--year', '2024').stdout).toBe('Mar  1 08:00:01 x\n');
});

test.each([
  ['no-break spaces', (text) => text.replaceAll(' ', '\u00a0')],
  ['a colour', (text) => text.replace(/^(\S.*?\d:\d\d:\d\d\b)(.*)/gm, '\x1b[32m$1$2\x1b[0m')],
  ['a colour that ends with the stamp', (text) => text.replace(/^Mar.{12}|^\[.*?\]/gm, '\x1b[2m$&\x1b[0m')],
])("a server's stamp is read with %s", (_, change) => {
  const files = Object.entries(serverLogs).map(([name, text]) => [name, change(text)]);
  const { stdout, stderr } = start(Object.fromEntries(files), '--year', '2024');
  expect(stdout.replaceAll('\x1b[0m', '').match(/.$/gm).join('')).toBe('abbcdef');
  expect(stderr).toMatch(/^files: 3, entries: 6, out of order \(kept\): 0/);
});

test('text above the first entry is kept with it', () => {
  const rotated = `  at handle\n\nCaused by: x\n${at('02', 'b')}`;
  const files = { 'rotated.log': `\n${rotated}`, 'other.log': at('01', 'a') + at('03', 'c') };
  expect(start(files).stdout).toBe(at('01', 'a') + rotated + at('03', 'c'));
  expect(perMinute(files).stdout).toContain('rotated.log 3');
});

function perMinute(files, ...args) {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const program = ['--import', 'tsx', 'examples/perMinute.ts'];
  return spawnSync(process.execPath, [...program, ...args, ...Object.keys(files)], options);
}

test('perMinute counts the lines of each minute and file', () => {
  const { stdout } = perMinute({
    'x.log': '2017-05-16 00:00:01.000 a\r\n2017-05-16 00:00:59.999 b\r\n2017-05-16 00:02:00.000 c\r\n',
    'y.log': '2017-05-16 00:00:30.000 d\n',
  });
  expect(stdout).toBe('2017-05-16 00:00 x.log 2\n2017-05-16 00:00 y.log 1\n2017-05-16 00:02 x.log 1\n');
  expect(perMinute(serverLogs, '--year', '2024').stdout.replaceAll('2024-03-01 ', '')).toBe(
    '08:00 error.log 2\n08:00 syslog 3\n08:00 access.log 1\n08:01 access.log 1\n',
  );
});

test.each([
  [
    'nova-api.log.1.2017-05-16_13:53:08 x\n',
    /^x\.log: no line starts with a timestamp; the first is "nova-api/,
  ],
  [`2017-05-16 00:05:00 a\n${at('01', 'late')}`, /^x\.log: line 2 is too far out of order/],
  [Buffer.from(`${at('01', 'a')}${at('02', 'é')}`, 'latin1'), /^x\.log: not valid utf-8/],
])('and names the file and line of a fault: %#', (content, message) => {
  const { status, stderr } = perMinute({ 'x.log': content });
  expect(status).toBe(1);
  expect(stderr).toMatch(message);
});
