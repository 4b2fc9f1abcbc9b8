import { noop } from 'rxjs';
import { hasMethod, type WebStream } from './source';

export type Readable<T> = Iterable<T> | AsyncIterable<T> | WebStream<T>;

type Result<T> = { done?: false; value: T } | { done: true };

interface NodeStream<T> {
  destroyed: boolean;
  readableLength: number;
  read(size?: 0): T | null;
  destroy(): void;
  on(event: 'error', listener: (error: unknown) => void): void;
}

/** Reads an iterable, a Node stream or a web stream, one value at a time. */
export interface Reader<T> {
  next(): Promise<Result<T>>;
  /** A value that a Node stream has at hand, which saves a promise; otherwise `null`. No read may be pending. */
  poll(): T | null;
  /** Stops the source, unless it has ended, failed or been stopped already. */
  release(): Promise<void>;
}

/** `onError` hears of a stream's failure even while no read is pending. */
export function openReader<T>(source: Readable<T>, onError: (error: unknown) => void): Reader<T> {
  let closed = false;
  const fail = (error: unknown): unknown => closed || onError(error);

  // A stream's own iterator cannot be stopped while a read is pending, so streams are stopped directly.
  const web = (source as Partial<WebStream<T>>).getReader?.();
  const node =
    hasMethod(source, 'pipe') && hasMethod(source, 'destroy')
      ? (source as unknown as NodeStream<T>)
      : undefined;
  const iterator = web
    ? { next: () => web.read(), return: () => web.cancel?.() }
    : ((source as AsyncIterable<T>)[Symbol.asyncIterator]?.() ?? (source as Iterable<T>)[Symbol.iterator]());
  web?.closed?.then(noop, fail);
  node?.on('error', fail);

  const close = (): void => {
    closed = true;
    web?.releaseLock();
  };

  return {
    poll(): T | null {
      if (!node || node.destroyed) return null;
      // A stream that is read while its buffer is empty schedules an event, which costs more than the read.
      if (node.readableLength === 0) node.read(0);
      return node.read();
    },
    async next(): Promise<Result<T>> {
      try {
        const result = await iterator.next();
        if (result.done) close();
        return result;
      } catch (error) {
        // Releasing a stream makes its pending read fail, which is no fault of the stream.
        if (closed) return { done: true };
        close();
        throw error;
      }
    },
    async release(): Promise<void> {
      if (closed) return;
      closed = true;
      node?.destroy();
      const stopped = iterator.return?.();
      close();
      await stopped;
    },
  };
}
