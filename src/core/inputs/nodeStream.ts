// What the library knows of Node's streams, their lookalikes and their subclasses, without importing them.
import { hasMethod } from '../arguments/check';

export interface NodeStream<T> extends AsyncIterable<T> {
  destroyed: boolean;
  errored?: unknown;
  readableLength: number;
  readableObjectMode: boolean;
  read(size?: 0): T | null;
  destroy(): void;
  on(event: 'error', listener: (error: unknown) => void): void;
  listenerCount(event: 'error'): number;
}

/** An HTTP message of Node's. Only a request that a server has received has a `method`. */
interface HttpMessage {
  httpVersionMajor?: number;
  method?: string | null;
  socket?: unknown;
}

const STREAM_METHODS = ['listenerCount', 'pipe', 'destroy', Symbol.asyncIterator];

export function isNodeStream<T>(input: unknown): input is NodeStream<T> {
  return STREAM_METHODS.every((name) => hasMethod(input, name));
}

/**
 * Whether the stream has Node's own iterator, which only passes on what `read()` gives. Another iterator may parse or
 * wrap the values, as a Mongoose cursor's does. Only `Readable.prototype` defines `read`, `iterator` and the async
 * iterator together.
 */
export function isPlain(stream: NodeStream<unknown>): boolean {
  return iteratesBeside(stream, 'read') && iteratesBeside(stream, 'iterator');
}

/**
 * Destroys a stream as Node's iterator does. A server's request is first detached from its socket, so that it can
 * still be answered.
 */
export function destroy(stream: NodeStream<unknown>): void {
  const message = stream as HttpMessage;
  // An HTTP/2 request is a stream of its own on a shared socket, and needs no such care.
  if (message.method && message.httpVersionMajor! < 2 && !stream.destroyed) message.socket = null;
  stream.destroy();
}

const failures = new WeakMap<object, { error: unknown }>();

/** Keeps a Node stream's error for whoever reads it later. With no listener, that error would end the process. */
export function watchForFailure(input: unknown): void {
  if (isNodeStream(input)) {
    input.on('error', (error) => failures.set(input, failures.get(input) ?? { error }));
  }
}

export const earlierFailure = (stream: object): { error: unknown } | undefined => failures.get(stream);

const readersOfPipes = new WeakSet<object>();

/** Whether an input is, or reads from, a pipe or a socket. Its writer is blocked for as long as nobody reads it. */
export function isPipe(input: unknown): boolean {
  return (isNodeStream(input) && hasMethod(input, 'unref')) || readersOfPipes.has(input as object);
}

export function noteReader(reader: object, input: unknown): void {
  if (isPipe(input)) readersOfPipes.add(reader);
}

/** The object in a prototype chain that defines a property. */
function ownerOf(value: object | null, name: PropertyKey): object | null {
  if (!value || Object.getOwnPropertyDescriptor(value, name)) return value;
  return ownerOf(Object.getPrototypeOf(value), name);
}

/** Whether a stream's async iterator comes from the same class as a method, so that neither overrides the other. */
export function iteratesBeside(stream: object, method: string): boolean {
  return ownerOf(stream, Symbol.asyncIterator) === ownerOf(stream, method);
}
