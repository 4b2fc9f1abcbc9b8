import { noop } from 'rxjs';
import { hasMethod, type WebStream } from '../source';
import { IteratorReader } from './iteratorReader';
import { ownerOf } from './ownerOf';
import type { ReadObserver } from './reader';

/** Whether `getReader` gives what `for await` would. It need not, if a subclass has an iterator of its own. */
export function hasPlainReader(stream: object): boolean {
  return (
    !hasMethod(stream, Symbol.asyncIterator) ||
    ownerOf(stream, Symbol.asyncIterator) === ownerOf(stream, 'getReader')
  );
}

/** Goes through `getReader`, since a web stream's iterator cannot be stopped during a read, and Safari has none. */
export class WebStreamReader<T> extends IteratorReader<T> {
  constructor(
    private readonly lock: ReturnType<WebStream<T>['getReader']>,
    observer: ReadObserver<T>,
  ) {
    super({ next: () => lock.read() }, observer);
    lock.closed?.then(noop, (error) => this.noteFailure(error));
  }

  protected override async stop(): Promise<void> {
    // Cancelling a stream that has failed would only bring its error again.
    const cancelled = this.failure ? undefined : this.lock.cancel?.();
    this.close();
    await cancelled;
  }

  protected override close(): void {
    super.close();
    this.lock.releaseLock();
  }
}
