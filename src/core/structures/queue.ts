const SMALL = 1024;

/** A first-in, first-out ring buffer that gives its memory back as it drains. */
export class Queue<T> {
  size = 0;
  private first = 0;
  /** Its length is a power of two, so a mask wraps an index. */
  private slots: (T | undefined)[] = [undefined];

  push(value: T): void {
    if (this.size === this.slots.length) this.resize(this.size * 2);
    this.slots[(this.first + this.size) & (this.slots.length - 1)] = value;
    this.size++;
  }

  /** Counts from the first value. There must be one at that position. */
  at(position: number): T {
    return this.slots[(this.first + position) & (this.slots.length - 1)] as T;
  }

  /** The queue must not be empty. */
  shift(): T {
    const { slots, first } = this;
    const value = slots[first] as T;
    slots[first] = undefined;
    this.first = (first + 1) & (slots.length - 1);
    this.size--;
    if (this.size * 8 < slots.length && slots.length > SMALL) this.resize(slots.length / 4);
    return value;
  }

  private resize(capacity: number): void {
    const resized = new Array<T | undefined>(capacity);
    for (let i = 0; i < this.size; i++) resized[i] = this.at(i);
    this.slots = resized;
    this.first = 0;
  }
}
