const SMALL = 1024;

/**
 * A heap in the form of a knockout tournament. A change replays one match per level, on a path that is known in
 * advance: half the comparisons of a binary heap, and no branch for the processor to guess. Scores are plain numbers,
 * so most matches need no call; `winsTie` settles the others, if there can be any.
 */
export class Heap<T extends { score: number }> {
  /** The item with the lowest score. */
  top: T | undefined = undefined;
  /** These two are indexed by slot. An empty slot scores `Infinity`, and loses every tie. */
  private items!: (T | undefined)[];
  private scores!: number[];
  private empty!: number[];
  /**
   * The winning slot of each match. The final is at 1, the two matches before match n are at 2n and 2n + 1, and the
   * slots come last.
   */
  private winners!: number[];

  constructor(private readonly winsTie?: (a: T, b: T) => boolean) {
    this.startWithTwoSlots();
  }

  push(item: T): void {
    if (this.empty.length === 0) this.doubleSlots();
    this.setSlot(this.empty.pop()!, item);
  }

  /**
   * Removes the top, and adds `replacement` if there is one. A hot caller passes the score too: items are of many
   * classes, and reading it here would cost a merge a tenth of its time.
   */
  shift(replacement?: T, score?: number): void {
    if (!replacement) this.empty.push(this.winners[1]);
    this.setSlot(this.winners[1], replacement, score);
    // Gives back the memory of a burst.
    if (!this.top && this.items.length > SMALL) this.startWithTwoSlots();
  }

  private startWithTwoSlots(): void {
    this.items = [undefined, undefined];
    this.scores = [Infinity, Infinity];
    this.empty = [0, 1];
    this.winners = [0, 0, 0, 1];
  }

  private doubleSlots(): void {
    const taken = this.items.length;
    this.winners = Array<number>(taken * 4).fill(0);
    for (let slot = 0; slot < taken * 2; slot++) this.setSlot(slot, this.items[slot]);
    for (let slot = taken; slot < taken * 2; slot++) this.empty.push(slot);
  }

  private setSlot(winner: number, item: T | undefined, score = item ? item.score : Infinity): void {
    const { items, scores, winners, winsTie } = this;
    items[winner] = item;
    scores[winner] = score;
    let match = winner + (winners.length >> 1);
    winners[match] = winner;
    while (match > 1) {
      const rival = winners[match ^ 1];
      if (scores[rival] !== scores[winner]) {
        // Picks the rival if it scores lower, without a branch: the mask is all ones or all zeros.
        winner ^= (winner ^ rival) & -(scores[rival] < scores[winner]);
      } else if (!items[winner] || (items[rival] && winsTie?.(items[rival], items[winner]!))) {
        winner = rival;
      }
      match >>= 1;
      winners[match] = winner;
    }
    this.top = items[winner];
  }
}
