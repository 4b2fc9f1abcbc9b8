const SMALL = 1024;

export interface Heap<T> {
  /** The item with the lowest score. */
  top: T | undefined;
  push(item: T): void;
  /**
   * Removes the top, and adds `replacement` if there is one. A hot caller passes the score too: items are of many
   * classes, and reading it here would cost a merge a tenth of its time.
   */
  shift(replacement?: T, score?: number): void;
}

/**
 * A heap in the form of a knockout tournament. A change replays one match per level, on a path that is known in
 * advance: half the comparisons of a binary heap, and no branch for the processor to guess. Scores are plain numbers,
 * so most matches need no call; `winsTie` settles the others, if there can be any.
 */
export function createHeap<T extends { score: number }>(
  winsTie: (a: T, b: T) => boolean = () => false,
): Heap<T> {
  /** These two are indexed by slot. An empty slot scores `Infinity`, and loses every tie. */
  const items: (T | undefined)[] = [];
  const scores: number[] = [];
  const empty: number[] = [];
  /**
   * The winning slot of each match. The final is at 1, the two matches before match n are at 2n and 2n + 1, and the
   * slots come last.
   */
  let winners: number[] = [];
  /** There is only one item, and it has no slot. That is the usual case for keys. */
  let isAlone = false;

  const setSlot = (winner: number, item: T | undefined, score = item ? item.score : Infinity): void => {
    items[winner] = item;
    scores[winner] = score;
    let match = winner + (winners.length >> 1);
    winners[match] = winner;
    while (match > 1) {
      const rival = winners[match ^ 1];
      if (scores[rival] !== scores[winner]) {
        // Picks the rival if it scores lower, without a branch: the mask is all ones or all zeros.
        winner ^= (winner ^ rival) & -(scores[rival] < scores[winner]);
      } else if (!items[winner] || (items[rival] && winsTie(items[rival], items[winner]!))) {
        winner = rival;
      }
      match >>= 1;
      winners[match] = winner;
    }
    heap.top = items[winner];
  };

  /** Gives back the memory of a burst. */
  const clear = (): void => {
    for (const array of [items, scores, empty, winners]) array.length = 0;
  };

  const takeSlot = (item: T): void => {
    if (empty.length === 0) {
      const taken = items.length;
      const slots = taken * 2 || 2;
      winners = [];
      for (let i = 0; i < slots; i++) winners.push(0, 0);
      for (let i = 0; i < slots; i++) setSlot(i, items[i]);
      for (let i = taken; i < slots; i++) empty.push(i);
    }
    setSlot(empty.pop()!, item);
  };

  const heap: Heap<T> = {
    top: undefined,
    push(item: T): void {
      if (!heap.top) {
        heap.top = item;
        isAlone = true;
        return;
      }
      if (isAlone) takeSlot(heap.top);
      isAlone = false;
      takeSlot(item);
    },
    shift(replacement?: T, score?: number): void {
      if (isAlone) {
        heap.top = replacement;
        return;
      }
      if (!replacement) empty.push(winners[1]);
      setSlot(winners[1], replacement, score);
      if (!heap.top && items.length > SMALL) clear();
    },
  };
  return heap;
}
