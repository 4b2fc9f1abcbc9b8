import { COLOUR, createRewriter, SPACE, type YearOf } from './serverStamps';
import { offsetOf, ZONE } from './zone';

const LEVEL = '(?:TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR|SEVERE|CRITICAL|FATAL)\\]?:? +';
/** Colours, a level, a bracket or a quote, and what Ruby's logger and logfmt put first. */
const LEAD = `(?:${COLOUR}|${LEVEL}|[["\\ufeff]|[A-Z], \\[|(?:time|ts)=)*`;
const SECOND = `\\d{4}[-/.]\\d\\d[-/.]\\d\\d(?:[Tt_]|,?${SPACE}+)\\d\\d?:\\d\\d:\\d\\d`;
const FRACTION = '(?:[.,]|:(?=\\d{3}(?!\\d)))(\\d+)';
const HEAD = new RegExp(`^${LEAD}(${SECOND})`);
/** What follows the seconds. It is matched at `lastIndex`. */
const TAIL = new RegExp(`(?!\\d)(?:${FRACTION})?(${SPACE}?[AaPp][Mm]\\b)?(?:${COLOUR})*(${ZONE})?`, 'y');

/** Near the start of a line: a date in any usual form, and then a time of day. Or a time of day first. */
const DATE =
  '\\d{1,4}[-/.]\\w{1,3}[-/.]\\d{1,4}|(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)\\w*\\s+\\d+|\\b[IWEF]\\d{4}';
const LIKE_A_TIMESTAMP = new RegExp(
  `^(?:\\s*${LEAD}|\\S.{0,30}?)(?:${DATE})[ ,:T\\d\\s]{1,8}?\\d[:.]\\d\\d|^${LEAD}(?:\\d\\d:\\d\\d:\\d\\d|\\d{8}T\\d{6})`,
);

/** By the number of digits in a fraction of a second. */
const NANOSECONDS_PER_STEP = [1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1];

/** Most stamps have three digits, and making a bigint is slow. */
const MILLISECONDS = Array.from({ length: 1000 }, (_, count) => BigInt(count * 1e6));

function nanosecondsOf(fraction: string): bigint {
  if (fraction.length === 3) return MILLISECONDS[Number(fraction)];
  const digits = fraction.slice(0, 9);
  return BigInt(Number(digits) * NANOSECONDS_PER_STEP[digits.length]);
}

/** Hears of a stamp that may be misread. Each kind of doubt has one `kind`. */
export type Doubt = (kind: 'zone' | 'stamp', text: string) => void;

/** `undefined` for a day or a time that does not exist. A leap second counts as the one after it. */
function millisecondsOf(second: string, halfDay: string): number | undefined {
  const [year, month, day] = [+second.slice(0, 4), +second.slice(5, 7), +second.slice(8, 10)];
  // The hour may have one digit, so the time is counted from the end.
  const hour = +second.slice(-8, -6).replace(/\D/, '');
  const [minutes, seconds] = [+second.slice(-5, -3), +second.slice(-2)];
  const hours = halfDay && hour <= 12 ? (hour % 12) + (/p/i.test(halfDay) ? 12 : 0) : hour;
  const midnight = new Date(Date.UTC(year, month - 1, day));
  const isEndOfDay = hours === 24 && minutes === 0 && seconds === 0;
  if (midnight.getUTCMonth() !== month - 1 || (hours > 23 && !isEndOfDay) || minutes > 59 || seconds > 60)
    return undefined;
  return midnight.getTime() + ((hours * 60 + minutes) * 60 + seconds) * 1000;
}

/** Returns a function that gives the time at the start of a line, in nanoseconds. With no zone, it is taken as UTC. */
function createTextReader(doubt: Doubt): (line: string) => bigint | undefined {
  // Neighbouring lines mostly share their second, and parsing that is the slow part.
  let [head, second] = ['', ''];
  let known: { halfDay: string; zone: string; time: bigint | undefined } | undefined;

  function timeOf(halfDay: string, zone: string): bigint | undefined {
    const [local, offset] = [millisecondsOf(second, halfDay), zone ? offsetOf(zone) : 0];
    if (local === undefined) return undefined;
    if (offset === undefined) doubt('zone', zone.trim());
    return BigInt(local - (offset ?? 0) * 60_000) * 1_000_000n;
  }

  function unread(line: string): undefined {
    if (LIKE_A_TIMESTAMP.test(line)) doubt('stamp', line.slice(0, 50));
    return undefined;
  }

  return (line) => {
    if (!head || line.slice(0, head.length) !== head) {
      const match = HEAD.exec(line);
      if (!match) return unread(line);
      [head, second, known] = [match[0], match[1], undefined];
    }
    TAIL.lastIndex = head.length;
    const tail = TAIL.exec(line);
    if (!tail) return unread(line);
    const { 1: fraction = '', 2: halfDay = '', 3: zone = '' } = tail;
    if (zone !== known?.zone || halfDay !== known.halfDay)
      known = { halfDay, zone, time: timeOf(halfDay, zone) };
    if (known.time === undefined) return unread(line);
    return known.time + nanosecondsOf(fraction);
  };
}

const TIME_FIELDS = ['time', 'timestamp', '@timestamp'];

function timeFieldOf(line: string): unknown {
  try {
    const entry = JSON.parse(line);
    return TIME_FIELDS.map((name) => entry[name]).find((field) => field !== undefined);
  } catch {
    return undefined;
  }
}

/** A number of seconds, milliseconds, microseconds or nanoseconds since 1970. From 1973 on, its size tells which. */
function sinceEpoch(count: number): bigint {
  const unit = count < 1e11 ? 1e9 : count < 1e14 ? 1e6 : count < 1e17 ? 1e3 : 1;
  const whole = Math.floor(count);
  return BigInt(whole) * BigInt(unit) + BigInt(Math.round((count - whole) * unit));
}

/**
 * Returns a function that gives the time of a line, in nanoseconds. A file's first entry decides whether JSON lines are
 * entries: in a log of text they are payloads, which may have times of their own. Likewise, a server's stamp counts
 * only if the first entry has one of the same form.
 */
export function createTimeReader(doubt: Doubt, yearOf: YearOf): (line: string) => bigint | undefined {
  const readText = createTextReader(doubt);
  // A stamp that cannot be read is reported with its own line, not as it was rewritten.
  const readRewritten = createTextReader((kind, text) => kind === 'zone' && doubt(kind, text));
  let rewrite: ReturnType<typeof createRewriter>;
  let format: 'text' | 'json' | undefined;

  function readJson(line: string): bigint | undefined {
    const field = timeFieldOf(line);
    let time: bigint | undefined;
    if (typeof field === 'string') time = readText(field);
    else if (Number.isFinite(field)) time = sinceEpoch(field as number);
    if (time !== undefined) format = 'json';
    else if (format === 'json') doubt('stamp', line.slice(0, 50));
    return time;
  }

  return (line) => {
    if (format !== 'text' && line[0] === '{') return readJson(line);
    if (!format) rewrite = HEAD.test(line) ? undefined : createRewriter(line, yearOf);
    const rewritten = rewrite?.(line);
    const time = (rewritten === undefined ? undefined : readRewritten(rewritten)) ?? readText(line);
    if (time !== undefined) format ??= 'text';
    return time;
  };
}
