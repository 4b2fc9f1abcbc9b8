/** Notes that an iterator or a stream is about to be read. Throws if someone else has read it. */
export type MarkRead = (readOnce: object) => void;

/**
 * `MarkRead` for all subscriptions to one operator. `reader` identifies the subscription, and `name` is what an error
 * calls the input.
 */
export type ReadOnceRegistry = (readOnce: object, reader: object, name: string) => void;

/**
 * Remembers which subscription has read which iterators and streams. A second subscription would get only what the
 * first had left, and mistake it for the whole. Arrays and Sets give a new iterator each time, so they are never
 * refused. One subscription may list an iterator twice, to take its values in pairs.
 */
export function createReadOnceRegistry(
  operator: string,
  remedy = 'pass an array, or open a new one with deferIterable',
): ReadOnceRegistry {
  let readers: WeakMap<object, object> | undefined;
  return (readOnce, reader, name) => {
    readers ??= new WeakMap();
    if ((readers.get(readOnce) ?? reader) !== reader) {
      throw new TypeError(`${operator}: ${name} can be read only once, and has been read before; ${remedy}`);
    }
    readers.set(readOnce, reader);
  };
}

/** Returns the `MarkRead` of a new reader, such as a new subscription. */
export function registerReader(registry: ReadOnceRegistry, name: string): MarkRead {
  const reader = {};
  return (readOnce) => registry(readOnce, reader, name);
}
