import { offsetOf, ZONE } from './zone';

const COLOUR = '\\x1b\\[[\\d;]*m';
/** Colours, a bracket or a quote, and what Ruby's logger and logfmt put first. */
const LEAD = `(?:${COLOUR}|[["\\ufeff]|[A-Z], \\[|(?:time|ts)=)*`;
const SPACE = '[ \\t\\u00a0\\u202f]';
const SECOND = `\\d{4}[-/.]\\d\\d[-/.]\\d\\d(?:[Tt_]|,?${SPACE}+)\\d\\d?:\\d\\d:\\d\\d(?!\\d)`;
const FRACTION = '(?:[.,]|:(?=\\d{3}(?!\\d)))(\\d+)';
const TIMESTAMP = new RegExp(
  `^${LEAD}(${SECOND})(?:${FRACTION})?(${SPACE}?[AaPp][Mm]\\b)?(?:${COLOUR})*(${ZONE})?`,
);

/** Near the start of a line: a date in any usual form, and then a time of day. Or a time of day first. */
const DATE =
  '\\d{1,4}[-/.]\\w{1,3}[-/.]\\d{1,4}|(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)\\w* +\\d+|\\b[IWEF]\\d{4}';
const LIKE_A_TIMESTAMP = new RegExp(
  `^(?:\\s*${LEAD}|\\S.{0,30}?)(?:${DATE})[ ,:T\\d\\s]{1,8}?\\d[:.]\\d\\d|^${LEAD}(?:\\d\\d:\\d\\d:\\d\\d|\\d{8}T\\d{6})`,
);

/** By the number of digits in a fraction of a second. */
const NANOSECONDS_PER_STEP = [1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1];

/** Hears of a stamp that may be misread. Each kind of doubt has one `kind`. */
export type Doubt = (kind: 'zone' | 'stamp', text: string) => void;

/** `undefined` for a day or a time that does not exist. A leap second counts as the one after it. */
function millisecondsOf(second: string, halfDay: string): number | undefined {
  const [year, month, day, hour, minutes, seconds] = second.split(/\D+/).map(Number);
  const hours = halfDay && hour <= 12 ? (hour % 12) + (/p/i.test(halfDay) ? 12 : 0) : hour;
  const midnight = new Date(Date.UTC(year, month - 1, day));
  const isEndOfDay = hours === 24 && minutes === 0 && seconds === 0;
  if (midnight.getUTCMonth() !== month - 1 || (hours > 23 && !isEndOfDay) || minutes > 59 || seconds > 60)
    return undefined;
  return midnight.getTime() + ((hours * 60 + minutes) * 60 + seconds) * 1000;
}

/** Returns a function that gives the time at the start of a line, in nanoseconds. With no zone, it is taken as UTC. */
export function createTimeReader(doubt: Doubt): (line: string) => bigint | undefined {
  // Neighbouring lines mostly share their second, and parsing that is the slow part.
  let known = { second: '', halfDay: '', zone: '', time: undefined as bigint | undefined };

  function timeOf(second: string, halfDay: string, zone: string): bigint | undefined {
    const [local, offset] = [millisecondsOf(second, halfDay), offsetOf(zone)];
    if (local === undefined) return undefined;
    if (offset === undefined) doubt('zone', zone.trim());
    return BigInt(local - (offset ?? 0) * 60_000) * 1_000_000n;
  }

  function unread(line: string): undefined {
    if (LIKE_A_TIMESTAMP.test(line)) doubt('stamp', line.slice(0, 50));
    return undefined;
  }

  return (line) => {
    const match = TIMESTAMP.exec(line);
    if (!match) return unread(line);
    const { 1: second, 2: fraction = '', 3: halfDay = '', 4: zone = '' } = match;
    if (second !== known.second || zone !== known.zone || halfDay !== known.halfDay) {
      known = { second, halfDay, zone, time: timeOf(second, halfDay, zone) };
    }
    if (known.time === undefined) return unread(line);
    const digits = fraction.slice(0, 9);
    return known.time + BigInt(Number(digits) * NANOSECONDS_PER_STEP[digits.length]);
  };
}
