// Redis skips in silence the entries that are removed before a group has read them. Its counters still show it.

/** The reply of XINFO: name, value, name, value. */
export type Info = unknown[];

export const fieldOf = (info: Info, name: string): unknown =>
  info.find((_, i) => i % 2 === 1 && String(info[i - 1]) === name);

export function isAfter(id: unknown, other: unknown): boolean {
  const [a, b] = [id, other].map((one) => String(one).split('-').map(BigInt));
  return a[0] === b[0] ? a[1] > b[1] : a[0] > b[0];
}

export interface Losses {
  warnings: string[];
  /** How many entries the group has now read or lost, if that is known. With any other count, a loss would show twice or never. */
  entriesRead: number | null;
}

/** A new group has no count, and has read nothing. Otherwise, no count means that Redis has lost track of it. */
export const entriesReadBy = (group: Info): number | null =>
  (fieldOf(group, 'entries-read') as number | null) ??
  (String(fieldOf(group, 'last-delivered-id')) === '0-0' ? 0 : null);

/** What a read has skipped, from the group's state before it, the ids that it gave, and the stream's state after it. */
export function findLosses(group: Info, ids: string[], stream: Info): Losses {
  const [added, length] = ['entries-added', 'length'].map((name) => fieldOf(stream, name) as number);
  const [first, last, deleted] = ['recorded-first-entry-id', 'last-generated-id', 'max-deleted-entry-id'].map(
    (name) => String(fieldOf(stream, name)),
  );
  const delivered = String(fieldOf(group, 'last-delivered-id'));
  let read = delivered === last ? added : entriesReadBy(group);
  const warnings: string[] = [];

  // Redis remembers only the newest deletion. It is reported when a read passes it.
  const isDeletionAhead = isAfter(deleted, delivered);
  const hasPassedIt = isDeletionAhead && ids.length > 0 && isAfter(ids.at(-1), deleted);
  if (hasPassedIt) warnings.push(`entry ${deleted}, and perhaps others, was deleted before it was stored`);

  // If nothing is left of what was read before, then whatever else is gone was never read.
  const isGone = (id: string): boolean => length === 0 || isAfter(first, id);
  if (isGone(delivered)) {
    const gone = added - length - ids.filter(isGone).length - Number(isDeletionAhead);
    if (read === null)
      warnings.push(`entries after ${delivered} may have been trimmed before they were stored`);
    else if (gone > read)
      warnings.push(`up to ${gone - read} entries after ${delivered} were trimmed before they were stored`);
    read = Math.max(gone, read ?? 0);
  }

  if (ids.at(-1) === last) return { warnings, entriesRead: added };
  return { warnings, entriesRead: read === null ? null : read + ids.length + Number(hasPassedIt) };
}
