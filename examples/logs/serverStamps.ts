// The stamps of syslog, and of a web server's error log and access log. Each is rewritten to the form of ISO 8601.

export const COLOUR = '\\x1b\\[[\\d;]*m';
export const SPACE = '[ \\t\\u00a0\\u202f]';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const MONTH = `(?<month>${MONTHS.join('|')})`;
const TIME = '(?<time>\\d\\d:\\d\\d:\\d\\d(?:\\.\\d+)?)';
const YEAR = '(?<year>\\d{4})';

/** A space here stands for any kind of space, with any colours around it. */
const FORMS = [
  `${MONTH} (?<day>\\d\\d?) ${TIME}(?![^\\s\\x1b])`,
  `\\[[A-Z][a-z]{2} ${MONTH} (?<day>\\d\\d?) ${TIME} ${YEAR}\\]`,
  `\\S[^["]*? \\[(?<day>\\d\\d)/${MONTH}/${YEAR}:${TIME} (?<zone>[+-]\\d{4})\\]`,
].map((form) => new RegExp(`^(?:${COLOUR}|\\ufeff)*${form.replaceAll(' ', `(?:${SPACE}|${COLOUR})+`)}`));

export interface YearlessStamp {
  /** From 0. */
  month: number;
  day: number;
  time: string;
}

/** Gives each stamp of syslog its year, in the order of the file. */
export type YearOf = (stamp: YearlessStamp) => number;

/** If `firstLine` has one of these stamps, returns a function that rewrites those of the same form. */
export function createRewriter(
  firstLine: string,
  yearOf: YearOf,
): ((line: string) => string | undefined) | undefined {
  const form = FORMS.find((one) => one.test(firstLine));
  return (
    form &&
    ((line) => {
      const parts = form.exec(line)?.groups;
      if (!parts) return undefined;
      const { day, time, zone = '' } = parts;
      const month = MONTHS.indexOf(parts.month);
      const year = parts.year ?? yearOf({ month, day: Number(day), time });
      return `${year}-${String(month + 1).padStart(2, '0')}-${day.padStart(2, '0')}T${time}${zone}`;
    })
  );
}
