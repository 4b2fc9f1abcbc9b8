import { createHeap, type Heap } from '../structures/heap';
import type { KeyOrder, Ranked } from './keyOrder';

/** Between equal keys, the lower `index` goes first. */
export interface Indexed extends Ranked {
  readonly index: number;
}

/** A heap in the order of its items' keys. */
export function createRankedHeap<T extends Indexed>({ precedes }: KeyOrder): Heap<T> {
  // One comparison settles a tie of scores.
  return createHeap<T>((a, b) => (a.index < b.index ? !precedes(b.key, a.key) : precedes(a.key, b.key)));
}
