export interface Event {
  /** The stream that it came from, and its id there. Together they identify it. */
  stream: string;
  id: string;
  /** Milliseconds since 1970. Never falls within one stream. */
  time: number;
  body: string;
}

/** An entry that another try would not mend. */
export class BadEntryError extends Error {}

/** Reads a stream's entry, whose fields come as name, value, name, value. They are `null` if it was deleted. */
export function parseEvent(stream: string, id: string, fields: string[] | null): Event {
  const field = (name: string): string | undefined =>
    fields?.find((_, i) => i % 2 === 1 && fields[i - 1] === name);
  const [time, body] = [field('time'), field('body')];
  if (!/^\d{1,15}$/.test(time ?? '') || body === undefined) {
    const fault = fields
      ? 'needs a time, in whole milliseconds, and a body'
      : 'was deleted before it was stored';
    throw new BadEntryError(`entry ${id} of ${stream} ${fault}; to skip it, acknowledge it with XACK`);
  }
  return { stream, id, time: Number(time), body };
}
