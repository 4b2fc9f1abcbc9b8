import { isUtf8 } from 'node:buffer';

export interface Event {
  /** The stream that it came from, and its id there. Together they identify it. */
  stream: string;
  id: string;
  /** Milliseconds since 1970. Never falls within one stream. */
  time: number;
  body: string;
  /** All its fields as they came, in case it has to be set aside. */
  fields: Buffer[];
  /** Its time is too far in the future to wait for. */
  isAhead?: boolean;
}

/** An entry that can never be stored as an event. */
export interface Reject {
  stream: string;
  id: string;
  cause: string;
  /** As they came: name, value, name, value. `null` if the entry had been deleted. */
  fields: Buffer[] | null;
}

/** The time between two resets of a stream. An id names an entry only within one. */
export interface Era {
  isOver: boolean;
}

export type Entry = (Event | Reject) & { era?: Era };

export const isEvent = (entry: Entry): entry is Event => 'body' in entry;
export const isReject = (entry: Entry): entry is Reject => !isEvent(entry);

/** A reject has no place in time, so it passes a merge at once. So does an event that would hold up its stream. */
export const timeOf = (entry: Entry): number => (isEvent(entry) && !entry.isAhead ? entry.time : -Infinity);

/** In bytes. */
export const sizeOf = ({ fields }: Entry): number =>
  fields?.reduce((sum, field) => sum + field.length, 0) ?? 0;

/** Takes bytes, since decoding them first would hide a bad one behind a replacement character. */
export function parseEntry(stream: string, id: string, fields: Buffer[] | null): Entry {
  const reject = (cause: string): Reject => ({ stream, id, cause, fields });
  if (!fields) return reject('it was trimmed or deleted before it was stored');

  const field = (name: string): Buffer | undefined =>
    fields.find((_, i) => i % 2 === 1 && fields[i - 1].toString() === name);
  const [time = '', body] = [field('time')?.toString(), field('body')];
  // Many producers write a float. The table keeps whole milliseconds.
  if (!/^\d{1,15}(\.\d+)?$/.test(time)) return reject('it needs a time, in milliseconds');
  if (!body) return reject('it needs a body');
  if (!isUtf8(body)) return reject('its body is not valid UTF-8');
  if (body.includes(0)) return reject('its body has a NUL byte, which PostgreSQL cannot store as text');
  return { stream, id, time: parseInt(time), body: body.toString(), fields };
}
