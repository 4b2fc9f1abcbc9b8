/** Notes that an iterator or a stream is about to be read. Throws if someone else has read it. */
export type Claim = (readOnce: object) => void;

/**
 * Remembers which subscription has read which iterators and streams, for one call of an operator. A second
 * subscription would get what the first had left, and take it for the whole. Arrays, Sets and the like give a new
 * iterator every time, so they never meet here. One subscription may list an iterator twice, to take it in pairs.
 */
export class Ledger {
  private readonly readers = new WeakMap<object, symbol>();

  constructor(
    private readonly operator: string,
    private readonly remedy = 'pass an array, or a deferIterable that opens a new one each time',
  ) {}

  /** `reader` stands for one subscription, and `name` is what an error calls the input. */
  claim(readOnce: object, reader: symbol, name: string): void {
    if ((this.readers.get(readOnce) ?? reader) !== reader) {
      throw new TypeError(
        `${this.operator}: ${name} can be read only once, and has been read before; ${this.remedy}`,
      );
    }
    this.readers.set(readOnce, reader);
  }
}
