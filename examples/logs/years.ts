// The stamps of syslog have no year. It comes from the user, or from the file's last change.
import { noop } from 'rxjs';
import type { YearlessStamp, YearOf } from './serverStamps';
import { createTimeReader } from './timestamp';

const DAY_MS = 86_400_000;
const LEAP_YEAR = 2000;

/** Returns a function that counts the turns of the year up to each stamp of a file: the steps back by over a month. */
export function createTurnCounter(): (stamp: YearlessStamp) => number {
  let turns = 0;
  let last: YearlessStamp | undefined;
  return (stamp) => {
    if (last && stamp.month < last.month - 1) turns++;
    // A line that is out of order at the turn of the year.
    else if (last?.month === 0 && last.day === 1 && stamp.month === 11 && stamp.day === 31) turns--;
    last = stamp;
    return turns;
  };
}

/** The latest year that has this day, and puts it no later than a day after `changedAt`. */
function latestYear({ month, day, time }: YearlessStamp, changedAt: number): number {
  const latest = changedAt + DAY_MS;
  let year = new Date(latest).getUTCFullYear();
  const isLeap = (): boolean => new Date(Date.UTC(year, 1, 29)).getUTCDate() === 29;
  if (Date.UTC(year, month, day, ...time.split(':').map(Number)) > latest) year--;
  while (month === 1 && day === 29 && !isLeap()) year--;
  return year;
}

/** The year of the first entry, if the last is the one near `changedAt`. Of a log with years, it reads one entry. */
export async function firstYearOf(
  lines: AsyncIterable<string> | Iterable<string>,
  changedAt: number,
): Promise<number | undefined> {
  const turnsUpTo = createTurnCounter();
  let last: { stamp: YearlessStamp; turns: number } | undefined;
  const note: YearOf = (stamp) => {
    last = { stamp, turns: turnsUpTo(stamp) };
    return LEAP_YEAR;
  };
  const timeOf = createTimeReader(noop, note);
  for await (const line of lines) if (timeOf(line) !== undefined && !last) break;
  return last && latestYear(last.stamp, changedAt) - last.turns;
}

/** Returns a check for files that share one `--year`. Those that start far apart may lie on two sides of a new year. */
export function createStartCheck(): (file: string, first: YearlessStamp) => void {
  const months = new Map<string, number>();
  return (file, { month }) => {
    for (const [other, otherMonth] of months)
      if (Math.abs(month - otherMonth) > 6)
        throw new Error(
          `its year is ambiguous, since it starts over six months from ${other}; give one for each file, as in --year 2024,2025`,
        );
    months.set(file, month);
  };
}
