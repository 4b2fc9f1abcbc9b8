/** A binary heap whose first item has the lowest score. */
export interface Heap<T> {
  readonly items: readonly T[];
  push(item: T): void;
  /** Takes out the first item, and puts `replacement` in, if there is one. */
  shift(replacement?: T): void;
}

/** Scores are plain numbers, so most comparisons need no call; `winsTie` settles the others. */
export function createHeap<T extends { score: number }>(winsTie: (a: T, b: T) => boolean): Heap<T> {
  const items: T[] = [];
  const before = (a: T, b: T): boolean => a.score < b.score || (a.score === b.score && winsTie(a, b));

  return {
    items,
    push(item: T): void {
      let hole = items.length;
      for (let parent; hole > 0 && before(item, items[(parent = (hole - 1) >> 1)]); hole = parent) {
        items[hole] = items[parent];
      }
      items[hole] = item;
    },
    shift(item: T = items.pop()!): void {
      const size = items.length;
      let hole = 0;
      for (let child; (child = hole * 2 + 1) < size; hole = child) {
        if (child + 1 < size && before(items[child + 1], items[child])) child++;
        if (before(item, items[child])) break;
        items[hole] = items[child];
      }
      if (size > 0) items[hole] = item;
    },
  };
}
