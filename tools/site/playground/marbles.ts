const LONGEST = 60;

/** RxJS's notation for a stretch of time: a number and a unit, with a space after it and none but a space before it. */
const DURATION = /(?<=^| )(\d+(?:\.\d+)?)(ms|s|m)(?= )/g;
const MILLISECONDS: Record<string, number> = { ms: 1, s: 1000, m: 60_000 };

/** What a visitor has typed, with one character for each millisecond. */
export function expand(marbles: string): string {
  const dashes = (text: string, amount: string, unit: string): string => {
    const length = Number(amount) * MILLISECONDS[unit];
    return Number.isInteger(length) ? '-'.repeat(Math.min(length, LONGEST + 1)) : text;
  };
  return marbles.replace(DURATION, dashes).replaceAll(' ', '');
}

/**
 * What is wrong with typed marbles, if anything. RxJS's own parser accepts nearly any text. An outer stream has
 * `inner` inputs for its values.
 */
export function faultIn(typed: string, inner?: string[]): string | undefined {
  const text = expand(typed);
  if (/\d\.\d+m?s/.test(text)) return 'Use whole milliseconds.';
  const duration = /\d+ms|(?<= )\d+[sm]|\d+[sm](?= )/.exec(typed.replace(DURATION, ''));
  if (duration) return `For a stretch of time, put a space on each side of ${duration[0]}.`;
  if (/[\^!]/.test(text))
    return 'An input starts when it is subscribed, so it has no ^ or !. To leave early, set “unsubscribe at”.';
  const stray = new RegExp(`[^-()|#${inner?.join('') ?? 'a-z\\d'}]`, 'u').exec(text);
  if (stray) return `“${stray[0]}” is not a marble. Use - ${inner?.join(' ') ?? 'a–z 0–9'} ( ) | or #.`;
  if (/([A-Z]).*\1/.test(text)) return 'Each input can come only once.';
  if (text.length > LONGEST) return `Use at most ${LONGEST} milliseconds.`;
  if (/[()]/.test(text.replace(/\([^()]*\)/g, '')))
    return 'Each ( needs its own ), and groups cannot be nested.';
  if (/\([^)]*-/.test(text)) return 'No time passes inside a group, so it cannot hold a -.';
  if (/[|#].*[^-)]/.test(text)) return 'No marble can follow | or #.';
  return undefined;
}

/** The marbles of a subscription. */
export function between(from: number, to = Infinity): string {
  const start = '-'.repeat(from);
  if (to === from) return `${start}(^!)`;
  return to === Infinity ? `${start}^` : `${start}^${'-'.repeat(to - from - 1)}!`;
}

/**
 * The marbles for some events, in the order of time. A group takes a millisecond for each character, so it can be too
 * close to the next event for marbles to say both. Then there are none.
 */
export function marblesOf(events: { frame: number; sign: string }[]): string | undefined {
  let marbles = '';
  for (const now of new Set(events.map(({ frame }) => frame))) {
    if (marbles.length > now) return undefined;
    const signs = events.filter(({ frame }) => frame === now).map(({ sign }) => sign);
    marbles = marbles.padEnd(now, '-') + (signs.length > 1 ? `(${signs.join('')})` : signs[0]);
  }
  return marbles || '-';
}
