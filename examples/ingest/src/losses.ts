// Redis skips in silence the entries that are removed before a group has read them. Its counters still show it.

/** The reply of XINFO: name, value, name, value. */
export type Info = unknown[];

export const fieldOf = (info: Info, name: string): unknown =>
  info.find((_, i) => i % 2 === 1 && String(info[i - 1]) === name);

export function isAfter(id: unknown, other: unknown): boolean {
  const [a, b] = [id, other].map((one) => String(one).split('-').map(BigInt));
  return a[0] === b[0] ? a[1] > b[1] : a[0] > b[0];
}

export interface Loss {
  warning: string;
  /** What the group's count of entries read must become, or the same loss would show again. */
  entriesRead: number;
}

/** What a read has skipped, from the state of the stream and the group just before it and the ids that it gave. */
export function findLoss(stream: Info, group: Info, ids: string[]): Loss | undefined {
  const added = fieldOf(stream, 'entries-added') as number | undefined;
  // Redis counts from version 7 on.
  if (added === undefined) return undefined;
  const length = fieldOf(stream, 'length') as number;
  const delivered = fieldOf(group, 'last-delivered-id');

  // The counts cannot tell this from a trim, so it is reported once, when a read passes it.
  const deleted = fieldOf(stream, 'max-deleted-entry-id');
  if (isAfter(deleted, delivered)) {
    if (ids.length === 0 || !isAfter(ids.at(-1), deleted)) return undefined;
    const warning = `entry ${deleted}, and perhaps others, was deleted before it was stored`;
    // Given -1, Redis works the count out when the group reaches the end.
    return { warning, entriesRead: ids.at(-1) === fieldOf(stream, 'last-generated-id') ? added : -1 };
  }

  // A new group has no count, and has read nothing. After a deletion, no count means that it is unknown.
  const read = fieldOf(group, 'entries-read');
  if (read === null && String(delivered) !== '0-0') return undefined;
  if (length > 0 && !isAfter(fieldOf(stream, 'recorded-first-entry-id'), delivered)) return undefined;
  const removed = added - length;
  const unread = removed - Number(read);
  if (unread <= 0) return undefined;
  const warning = `up to ${unread} entries after ${delivered} were trimmed before they were stored`;
  return { warning, entriesRead: removed + ids.length };
}
