const TIMESTAMP = /^\[?(\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d)(?:[.,](\d+))?(Z|[+-]\d\d:?\d\d)?/;
/** By the number of digits in a fraction of a second. */
const NANOSECONDS_PER_STEP = [1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1];

/** Returns a function that gives the time at the start of a line, in nanoseconds. With no zone, it is taken as UTC. */
export function createTimeReader(): (line: string) => bigint | undefined {
  // Neighbouring lines mostly share their second, and parsing that is the slow part.
  let known = { second: '', zone: '', time: undefined as bigint | undefined };

  return (line) => {
    const match = TIMESTAMP.exec(line);
    if (!match) return undefined;
    const { 1: second, 2: fraction = '', 3: zone = 'Z' } = match;
    if (second !== known.second || zone !== known.zone) {
      const ms = Date.parse(second.replace(' ', 'T') + zone);
      known = { second, zone, time: Number.isNaN(ms) ? undefined : BigInt(ms) * 1_000_000n };
    }
    if (known.time === undefined) return undefined;
    const digits = fraction.slice(0, 9);
    return known.time + BigInt(Number(digits) * NANOSECONDS_PER_STEP[digits.length]);
  };
}
