const LONGEST = 60;

/** What is wrong with a marble string, if anything. RxJS's own parser accepts nearly any text. */
export function faultIn(marbles: string): string | undefined {
  const text = marbles.replaceAll(' ', '');
  const stray = /[^-a-z\d()|#]/u.exec(text);
  if (stray) return `“${stray[0]}” is not a marble. Use - a–z 0–9 ( ) | or #.`;
  if (text.length > LONGEST) return `Use at most ${LONGEST} characters.`;
  if (/[()]/.test(text.replace(/\([^()]*\)/g, '')))
    return 'Each ( needs its own ), and groups cannot be nested.';
  if (/\([^)]*-/.test(text)) return 'No time passes inside a group, so it cannot hold a -.';
  if (/[|#]\)?[^)]/.test(text)) return 'Nothing can follow | or #.';
  return undefined;
}
