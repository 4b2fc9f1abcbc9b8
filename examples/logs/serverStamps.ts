// The stamps of syslog, and of a web server's error log and access log. Each is rewritten to the form of ISO 8601.

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const MONTH = `(?<month>${MONTHS.join('|')})`;
const TIME = '(?<time>\\d\\d:\\d\\d:\\d\\d(?:\\.\\d+)?)';
const YEAR = '(?<year>\\d{4})';
const DAY_MS = 86_400_000;

const FORMS = [
  `^${MONTH} +(?<day>\\d\\d?) ${TIME}(?!\\S)`,
  `^\\[[A-Z][a-z]{2} ${MONTH} +(?<day>\\d\\d?) ${TIME} ${YEAR}\\]`,
  `^\\S[^["]* \\[(?<day>\\d\\d)/${MONTH}/${YEAR}:${TIME} (?<zone>[+-]\\d{4})\\]`,
].map((form) => new RegExp(form));

/** Where the year of syslog's stamps comes from. */
export interface YearSource {
  /** That of the first entry, if the user has given it. */
  year?: number;
  /** When the file was last changed, in milliseconds. */
  changedAt(): number;
  onYear(year: number): void;
}

/** The latest year that has this day, and puts it no later than a day after `changedAt`. */
function latestYear(month: number, day: number, time: string, changedAt: number): number {
  const latest = changedAt + DAY_MS;
  let year = new Date(latest).getUTCFullYear();
  const isLeap = (): boolean => new Date(Date.UTC(year, 1, 29)).getUTCDate() === 29;
  if (Date.UTC(year, month, day, ...time.split(':').map(Number)) > latest) year--;
  while (month === 1 && day === 29 && !isLeap()) year--;
  return year;
}

/** If `firstLine` has one of these stamps, returns a function that rewrites those of the same form. */
export function createRewriter(
  firstLine: string,
  source: YearSource,
): ((line: string) => string | undefined) | undefined {
  const form = FORMS.find((one) => one.test(firstLine));
  let last: { year: number; month: number; day: number } | undefined;

  function yearOf(month: number, day: number, time: string): number {
    let year = last?.year ?? source.year ?? latestYear(month, day, time, source.changedAt());
    if (!last) source.onYear(year);
    else if (month < last.month - 6) year++;
    // A line that is out of order at the turn of the year.
    else if (last.month === 0 && last.day === 1 && month === 11 && day === 31) year--;
    last = { year, month, day };
    return year;
  }

  return (
    form &&
    ((line) => {
      const parts = form.exec(line)?.groups;
      if (!parts) return undefined;
      const { day, time, zone = '' } = parts;
      const month = MONTHS.indexOf(parts.month);
      const year = parts.year ?? yearOf(month, Number(day), time);
      return `${year}-${String(month + 1).padStart(2, '0')}-${day.padStart(2, '0')}T${time}${zone}`;
    })
  );
}
