import { createTimeReader } from '../../examples/logs/timestamp';
import { createTurnCounter, firstYearOf } from '../../examples/logs/years';

/** The time of day in UTC, and the kinds of doubt. */
function read(line) {
  const doubts = [];
  const time = createTimeReader(
    (kind) => doubts.push(kind),
    () => 2024,
  )(line);
  const shown = time === undefined ? 'none' : new Date(Number(time / 1_000_000n)).toISOString();
  return [shown.replace(/^2024-03-01T|(\.000)?Z$/g, ''), ...doubts].join(' ');
}

test.each([
  [' +0200 x', '08:00:00'],
  [' +02:00 x', '08:00:00'],
  ['+02 x', '08:00:00'],
  [' +02', '08:00:00'],
  ['-0330', '13:30:00'],
  [' \u221203:00', '13:00:00'],
  ['\u00a0+05:45', '04:15:00'],
  [' +5:30', '04:30:00'],
  [' GMT+2 x', '08:00:00'],
  [' UTC-03:00', '13:00:00'],
  ['+02:00[Europe/Athens]', '08:00:00'],
  ['+02:00: x', '08:00:00'],
  [' Z x', '10:00:00'],
  [' UTC x', '10:00:00'],
  [' GMT', '10:00:00'],
  [' -1234 items', '10:00:00'],
  [' -1299 items', '10:00:00'],
  [' +1500 items', '10:00:00'],
  [' -100 items', '10:00:00'],
  [' -5 degrees', '10:00:00'],
  [' -02.5 degrees', '10:00:00'],
  [' +02% load', '10:00:00'],
  [' +020000 x', '10:00:00'],
  [' ESTABLISHED', '10:00:00'],
  [' POST /', '10:00:00'],
  [' AMQP up', '10:00:00'],
  [' CET x', '10:00:00 zone'],
  [' PDT', '10:00:00 zone'],
  [' Europe/Berlin', '10:00:00 zone'],
  [' -10 degrees', '10:00:00 zone'],
  ['+1234', '10:00:00 zone'],
  [' PM x', '22:00:00'],
  ['.5 pm +02:00', '20:00:00.500'],
  [':123 x', '10:00:00.123'],
  [':4711 x', '10:00:00'],
])('a stamp that goes on with "%s" is %s', (rest, expected) => {
  expect(read(`2024-03-01 10:00:00${rest}`)).toBe(expected);
});

test.each([
  ["Python's logging", '2024-03-01 08:00:00,250 - app - INFO - x', '08:00:00.250'],
  ["Go's log, nginx's errors", '2024/03/01 08:00:00 [error] x', '08:00:00'],
  ["Go's time", '2024-03-01 10:00:00.25 +0200 EET x', '08:00:00.250'],
  ['slog', 'time=2024-03-01T10:00:00.250+02:00 level=INFO', '08:00:00.250'],
  ['logrus', 'time="2024-03-01T10:00:00+02:00" level=info', '08:00:00'],
  ['Serilog', '2024-03-01 10:00:00.250 +02:00 [INF] x', '08:00:00.250'],
  ['NLog', '2024-03-01 08:00:00.2500|INFO|x', '08:00:00.250'],
  ['Spring Boot', '2024-03-01T10:00:00.250+02:00  INFO 1 --- x', '08:00:00.250'],
  ["Ruby's logger", 'I, [2024-03-01T08:00:00.250000 #1]  INFO -- : x', '08:00:00.250'],
  ['Monolog', '[2024-03-01T10:00:00.250000+02:00] app.INFO: x', '08:00:00.250'],
  ['PostgreSQL', '2024-03-01 08:00:00.250 UTC [1] LOG:  x', '08:00:00.250'],
  ['MariaDB', '2024-03-01  8:00:00 0 [Note] x', '08:00:00'],
  ['journalctl', '2024-03-01T10:00:00+0200 host x', '08:00:00'],
  ['colour', '\x1b[2m\x1b[38;5;8m2024-03-01T08:00:00.25Z\x1b[0m x', '08:00:00.250'],
  ['colour in a bracket', '[\x1b[32m2024-03-01 10:00:00\x1b[0m +02:00] x', '08:00:00'],
  ['a no-break space', '2024-03-01\u00a008:00:00 x', '08:00:00'],
  ['syslog', 'Mar  1 10:00:00 host sshd[1]: x', '10:00:00'],
  ['an error log', '[Fri Mar 01 10:00:00.250 2024] [core:error] x', '10:00:00.250'],
  ['an access log', '127.0.0.1 - - [01/Mar/2024:10:00:00 +0200] "GET /"', '08:00:00'],
  ['a line that quotes one', '2024-03-01 10:00:00 - [01/Mar/2020:11:00:00 +0200] x', '10:00:00'],
  ['midnight', '2024-03-01 12:00:00 AM x', '00:00:00'],
])('reads the stamp of %s', (_, line, expected) => expect(read(line)).toBe(expected));

test.each([
  'Feb 30 10:00:00 host sshd[1]: x',
  '01-Mar-2024 10:00:00.250 INFO x',
  '1:M 01 Mar 2024 10:00:00.250 * x',
  'I0301 10:00:00.250000 1 main.go:1] x',
  '10:00:00.250 [main] INFO x',
  '03/01/2024 10:00:00 x',
  '01.03.2024 10:00:00 x',
  '20240301T100000Z x',
  '2024-03-01 10:00 x',
  '  2024-03-01 10:00:00 x',
  '2024-02-30 10:00:00 x',
  '2024-03-01 25:00:00 x',
])('has a doubt about %s', (line) => expect(read(line)).toBe('none stamp'));

test.each(['INFO 2024-03-01 10:00:00 x', '{"time":"2024-03-01T10:00:00Z"}'])('reads %s', (line) =>
  expect(read(line)).toBe('10:00:00'),
);

test.each([
  '    at handle (server.js:10:15)',
  'Caused by: x',
  'connect 10.0.0.1:5432 refused',
  'version 1.2.3 needs 4.56',
  '',
])('and none about "%s"', (line) => expect(read(line)).toBe('none'));

/** The day of each line of a file that was last changed at `changed`. */
async function daysOf(changed, lines) {
  const [first, turnsUpTo] = [await firstYearOf(lines, Date.parse(changed)), createTurnCounter()];
  const timeOf = createTimeReader(
    () => {},
    (stamp) => first + turnsUpTo(stamp),
  );
  return lines
    .map(timeOf)
    .map((time) => time && new Date(Number(time / 1_000_000n)).toISOString().slice(0, 10));
}

test.each([
  ['2026-07-01T00:00Z', ['Jul  1'], ['2026-07-01']],
  ['2026-06-30T09:00Z', ['Jul  1'], ['2025-07-01']],
  ['2025-12-31T12:00Z', ['Jan  1'], ['2026-01-01']],
  ['2026-03-05T00:00Z', ['Feb 29'], ['2024-02-29']],
  [
    '2026-01-05T00:00Z',
    ['Dec 31', 'Jan  1', 'Dec 31', 'Jan 2'],
    ['2025-12-31', '2026-01-01', '2025-12-31', '2026-01-02'],
  ],
  ['2025-02-06T00:00Z', ['Jan 10', 'Jul  1', 'Feb  5'], ['2024-01-10', '2024-07-01', '2025-02-05']],
  ['2026-12-05T00:00Z', ['Jan  3', 'Dec  1', 'Nov 30'], ['2026-01-03', '2026-12-01', '2026-11-30']],
])('in a syslog last changed at %s, %j are %j', async (changed, days, expected) => {
  expect(
    await daysOf(
      changed,
      days.map((day) => `${day} 09:00:55 host x`),
    ),
  ).toEqual(expected);
});

test("a server's stamp counts only in the form of the first entry", async () => {
  const [iso, syslog, errorLog] = [
    '2024-03-01 10:00:00',
    'Mar  2 10:00:00 x',
    '[Sun Mar 03 10:00:00 2024] x',
  ];
  expect(await daysOf('2024-04-01', [iso, syslog, errorLog])).toEqual(['2024-03-01', undefined, undefined]);
  expect(await daysOf('2024-04-01', [syslog, errorLog, iso])).toEqual([
    '2024-03-02',
    undefined,
    '2024-03-01',
  ]);
});
