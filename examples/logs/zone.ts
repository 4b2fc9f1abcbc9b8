// What may follow a time of day: an offset from UTC, or the name of a zone.

/** Such a name does not fix an offset: CST and IST each stand for three. */
const NAMES =
  'A[CEK][DS]T|AWST|[ACEHIMNP][DS]T|[CEMW]ES?T|MES?Z|NZ[DS]T|[BGJKS]ST|SAST|[CEW]AT|MSK|ChST|WI(?:B|TA?)|' +
  'ART|BRT|CLT|HKT|ICT|MYT|NPT|PHT|PKT|SGT|TRT|' +
  '(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|US)/[\\w/]+';

const OFFSET = '[+\\u2212-]\\d\\d?(?::?\\d\\d)?';

/** It must end there: `-12.5`, `+10%` and `ESTABLISHED` are no zones. */
export const ZONE = `[ \\u00a0\\u202f]?(?:[Zz]|(?:UTC|GMT)(?:${OFFSET})?|${OFFSET}|${NAMES})(?![\\w%]|[.,]\\d)`;

/** The offsets in use that are not whole hours, in minutes. */
const ODD_OFFSETS = [-570, -270, -210, -150, 210, 270, 330, 345, 390, 510, 525, 570, 630, 690, 765, 825];

const exists = (minutes: number): boolean =>
  ODD_OFFSETS.includes(minutes) || (minutes % 60 === 0 && minutes >= -720 && minutes <= 840);

/** The minutes by which a zone is ahead of UTC, or `undefined` if it may be a zone and that is not known. */
export function offsetOf(zone: string): number | undefined {
  const text = zone.trim();
  if (/^(Z|UTC|GMT|)$/i.test(text)) return 0;
  const match = /^(UTC|GMT)?([+\u2212-])(\d\d?)(?::?([0-5]\d))?$/.exec(text);
  const isApart = /^\s[+\u2212-]/.test(zone);
  if (!match) return isApart ? 0 : undefined;

  const [, name, sign, hours, minutes] = match;
  const offset = (sign === '+' ? 1 : -1) * (Number(hours) * 60 + Number(minutes ?? 0));
  // After a space, a number may just as well be the start of the message.
  if (isApart && (!exists(offset) || (hours.length === 1 && !zone.includes(':')))) return 0;
  if (isApart && !minutes && hours[0] !== '0') return undefined;
  return exists(offset) && (name || hours.length === 2 || minutes) ? offset : undefined;
}
