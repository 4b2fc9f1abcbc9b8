export interface Linked<T> {
  previous: T | undefined;
  next: T | undefined;
}

/** Items that carry their own links, oldest first, so that removing one is never a search. Each is in one list at most. */
export class LinkedList<T extends Linked<T>> {
  size = 0;
  first: T | undefined = undefined;
  private last: T | undefined = undefined;

  push(item: T): void {
    item.previous = this.last;
    if (this.last) this.last.next = item;
    else this.first = item;
    this.last = item;
    this.size++;
  }

  remove(item: T): void {
    const { previous, next } = item;
    if (previous) previous.next = next;
    else this.first = next;
    if (next) next.previous = previous;
    else this.last = previous;
    // An item that still pointed to its neighbours would keep them alive.
    item.previous = item.next = undefined;
    this.size--;
  }

  toArray(): T[] {
    const all: T[] = [];
    for (let item = this.first; item; item = item.next) all.push(item);
    return all;
  }
}
