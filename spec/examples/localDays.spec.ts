// The recipe for local days, as its page prints it. `ZONES=all` tries every zone, in place of a seeded sample.
import { readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import * as fc from 'fast-check';
import { batchByTime } from 'more-rxjs';
import { identity, map, range } from 'rxjs';
import { valuesOf } from '../support/streams';

const page = readFileSync('docs/operators/batchByTime.md', 'utf8');
const { code } = transformSync(/^function period[^]*?^}/m.exec(page)[0], { loader: 'ts' });

const periodIn = (zone, more = '') =>
  new Function(`${code.replace('"Europe/Berlin"', `"${zone}"${more}`)} return period;`)();

const all = Intl.supportedValuesOf('timeZone');
const awkward = [
  'America/Santiago',
  'Africa/Cairo',
  'America/Havana',
  'Asia/Beirut',
  'Atlantic/Azores',
  'Australia/Lord_Howe',
];
const zones = process.env.ZONES
  ? all
  : [...awkward, ...fc.sample(fc.constantFrom(...all), { seed: 1, numRuns: 6 })];

const QUARTER_HOUR = 900_000;
const times = range(0, 367 * 96).pipe(map((i) => Date.UTC(2025, 11, 31) + i * QUARTER_HOUR));

test.each(zones)('each batch of a year in %s is one whole day', (timeZone) => {
  const { format } = new Intl.DateTimeFormat('en-CA', { timeZone });
  const batches = valuesOf(times.pipe(batchByTime(identity, { period: periodIn(timeZone) })));
  const isWholeDay = ({ start, end }) =>
    format(start - 1) < format(start) && format(start) === format(end - 1) && format(end - 1) < format(end);
  expect(batches.filter((batch) => !isWholeDay(batch)).map(({ start }) => format(start))).toEqual([]);
  expect(new Set(batches.map(({ start }) => format(start))).size).toBe(batches.length);
  expect(batches.length).toBeGreaterThanOrEqual(367);
});

test.each([
  ['America/Santiago', '', '2026-09-06T12:00-03:00', '2026-09-06T01:00-03:00', '2026-09-07T00:00-03:00'],
  ['America/Havana', '', '2026-11-01T12:00-05:00', '2026-11-01T00:00-04:00', '2026-11-02T00:00-05:00'],
  ['Australia/Lord_Howe', '', '2026-10-04T12:00+11:00', '2026-10-04T00:00+10:30', '2026-10-05T00:00+11:00'],
  [
    'Europe/Berlin',
    ', year: "numeric", month: "numeric"',
    '2026-10-01T00:00+02:00',
    '2026-10-01T00:00+02:00',
    '2026-11-01T00:00+01:00',
  ],
])('known bounds in %s%s', (zone, more, time, ...bounds) => {
  expect(periodIn(zone, more)(Date.parse(time) + 0.5)).toEqual(bounds.map(Date.parse));
});
