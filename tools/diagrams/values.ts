// What a drawing knows of the kinds of value that operators emit.
import type { Tagged, TimeBatch } from 'more-rxjs';

const isTagged = (value: unknown): value is Tagged<unknown> => 'isLast' in Object(value);
const isTimeBatch = (value: unknown): value is TimeBatch<unknown, unknown> => 'start' in Object(value);
const isRecord = (value: unknown): value is object => Object.getPrototypeOf(value ?? 0) === Object.prototype;

/** The text on a marble. `names` has those of streams. */
export function labelOf(value: unknown, names = new Map<unknown, string>()): string {
  if (Array.isArray(value)) return `[${value.map((item) => labelOf(item, names)).join(', ')}]`;
  if (isTimeBatch(value)) {
    const key = value.key === undefined ? '' : `key ${labelOf(value.key)}: `;
    return `${key}${value.start}–${value.end} ${labelOf(value.values, names)}`;
  }
  if (isTagged(value)) return `${value.value}${value.isFirst ? ' first' : ''}${value.isLast ? ' last' : ''}`;
  if (typeof value === 'string' && !/^\w$/.test(value)) return JSON.stringify(value);
  if (isRecord(value))
    return Object.values(value)
      .filter((field) => typeof field !== 'boolean')
      .join(' ');
  return names.get(value) ?? String(value);
}

/** Whether an input's value is, or is part of, what was emitted. */
export function carries(emitted: unknown, value: unknown): boolean {
  if (Array.isArray(emitted)) return emitted.flat().includes(value);
  if (isTimeBatch(emitted)) return emitted.values.includes(value);
  if (isTagged(emitted)) return emitted.value === value;
  if (typeof emitted !== 'string' || typeof value !== 'string') return emitted === value;
  // A chunk of text is held until its last letters have come out.
  return emitted.includes(/(\w+)\W*$/.exec(value)?.[1] ?? value);
}
