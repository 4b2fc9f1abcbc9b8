/** The object in a prototype chain that defines a property. */
function ownerOf(value: object | null, name: PropertyKey): object | null {
  if (!value || Object.getOwnPropertyDescriptor(value, name)) return value;
  return ownerOf(Object.getPrototypeOf(value), name);
}

/** Whether a stream's async iterator comes from the same class as a method, so that neither overrides the other. */
export function iteratesBeside(stream: object, method: string): boolean {
  return ownerOf(stream, Symbol.asyncIterator) === ownerOf(stream, method);
}
