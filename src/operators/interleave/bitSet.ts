/** A set of array positions that finds the next one that is not in it, however many it has to pass. */
export class BitSet {
  /** Each has 32 positions. */
  private readonly words: number[] = [];
  /** The words in which every bit is set. */
  private fullWords: BitSet | undefined = undefined;

  add(position: number): void {
    const word = position >> 5;
    this.words[word] |= 1 << position;
    if (this.words[word] !== -1) return;
    this.fullWords ??= new BitSet();
    this.fullWords.add(word);
  }

  delete(position: number): void {
    this.words[position >> 5] &= ~(1 << position);
    this.fullWords?.delete(position >> 5);
  }

  /** The lowest position from `start` on that is not in the set. */
  firstAbsent(start: number): number {
    const word = start >> 5;
    const absent = ~this.words[word] & (-1 << start);
    if (absent !== 0) return word * 32 + 31 - Math.clz32(absent & -absent);
    return this.firstAbsent((this.fullWords?.firstAbsent(word + 1) ?? word + 1) * 32);
  }
}
