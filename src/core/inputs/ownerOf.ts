/** The object in a prototype chain that defines a property. It tells a built-in method from one that overrides it. */
export function ownerOf(value: object | null, name: PropertyKey): object | null {
  if (!value || Object.getOwnPropertyDescriptor(value, name)) return value;
  return ownerOf(Object.getPrototypeOf(value), name);
}
