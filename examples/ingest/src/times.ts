// Times that are stored as they are, but that would mislead the merge or a reader.
import { type Entry, isEvent } from './event';
import { warn } from './warn';

/** How far a producer's clock may be ahead. An entry within this holds its partition up until the others catch up. */
const AHEAD_MS = 60_000;

/** As seconds, from 2001 to 2286. As milliseconds, the first months of 1970. */
const looksLikeSeconds = (time: number): boolean => time >= 1e9 && time < 1e10;

/** Returns a function that warns of a stream's odd times, and marks the entries that are far ahead. */
export function createTimeCheck(stream: string): (entry: Entry) => Entry {
  let hasSeenSeconds = false;
  let wasAhead = false;
  return (entry) => {
    if (!isEvent(entry)) return entry;
    const { id, time } = entry;
    if (looksLikeSeconds(time) && !hasSeenSeconds) {
      hasSeenSeconds = true;
      warn(
        stream,
        `the time of entry ${id}, ${time}, looks like seconds; times are stored as they come, and read as milliseconds`,
      );
    }
    const isAhead = time > Date.now() + AHEAD_MS;
    // A clock that is wrong gets one warning, and not one for each entry.
    if (isAhead && !wasAhead) {
      warn(
        stream,
        `the time of entry ${id}, ${new Date(time).toISOString()}, is in the future; it is stored without waiting for its turn`,
      );
    }
    wasAhead = isAhead;
    return isAhead ? { ...entry, isAhead } : entry;
  };
}
