/** Notes that an iterator or a stream is about to be read. Throws if someone else has read it. */
export type MarkRead = (readOnce: object) => void;

/**
 * Who has read each iterator and stream. A second reader would get only what the first had left, and mistake it for the
 * whole. Arrays and Sets give a new iterator each time, so they are never refused.
 */
const readers = new WeakMap<object, object>();

/**
 * `name` is what an error calls the input. `reader` stands for a subscription that may list an iterator twice, to take
 * its values in pairs.
 */
export function markerFor(operator: string, name: string, reader: object = {}): MarkRead {
  return (readOnce) => {
    if ((readers.get(readOnce) ?? reader) !== reader) {
      throw new TypeError(
        `${operator}: ${name} can be read only once, and has been read before; ` +
          'pass an array, or open a new one for each reading, inside defer or deferIterable',
      );
    }
    readers.set(readOnce, reader);
  };
}
