/** The built-in class of a value. Unlike `instanceof`, it also knows values from another realm, such as an iframe. */
export const classOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

/** A short rendering of any value, for an error message. */
export function describe(value: unknown): string {
  const kind = classOf(value);
  try {
    if (typeof value === 'function') return 'a function';
    if (typeof value === 'string') return JSON.stringify(value).slice(0, 80);
    if (typeof value !== 'object' || !value) return String(value);
    // An invalid Date has no JSON.
    return `${kind} ${JSON.stringify(value).slice(0, 80).replace(/^null/, 'NaN')}`;
  } catch {
    // It is circular, or holds a bigint.
    return kind;
  }
}
