import { describe } from '../describe';
import { reportStopped } from '../report';
import { NOTHING, type Reader, type ReadObserver } from './reader';

/** An iterator of either kind. */
export interface AnyIterator {
  next(): unknown;
  return?(): unknown;
}

/** Whether an error only says that something was stopped on purpose. */
export const isAbort = (error: unknown): boolean => (error as Error | undefined)?.name === 'AbortError';

/** Reads an iterator as `for await` does. The readers of streams extend it. */
export class IteratorReader<T> implements Reader<T> {
  protected state: 'unread' | 'reading' | 'idle' | 'closed' = 'unread';
  /** What a stream has reported of its own accord. */
  protected failure: { error: unknown } | undefined;

  constructor(
    protected readonly iterator: AnyIterator,
    protected readonly observer: ReadObserver<T>,
  ) {}

  poll(): T | typeof NOTHING {
    return NOTHING;
  }

  request(): void {
    this.state = 'reading';
    try {
      Promise.resolve(this.iterator.next()).then(this.onResult, this.onError);
    } catch (error) {
      Promise.reject(error).catch(this.onError);
    }
  }

  async release(): Promise<void> {
    const { state } = this;
    if (state === 'closed') return;
    const stopped = this.stop().catch((error: unknown) => {
      if (!isAbort(error)) throw error;
    });
    // A generator returns only after its pending read, which may never end.
    if (state === 'reading') stopped.catch(reportStopped);
    else await stopped;
  }

  /** Closes the reader, and stops the input early. */
  protected async stop(): Promise<void> {
    this.state = 'closed';
    await this.iterator.return?.();
  }

  /** The iterator has ended or thrown by itself. */
  protected close(): void {
    this.state = 'closed';
  }

  /** A pending read is left to answer first: it may bring a value from before the failure. */
  protected noteFailure(error: unknown): void {
    this.failure ??= { error };
    if (this.state === 'idle') this.observer.broken(this.failure.error);
  }

  private readonly onResult = (given: unknown): void => {
    if (this.state === 'closed') return;
    if (Object(given) !== given) {
      return this.onError(new TypeError(`An iterator's result must be an object, got ${describe(given)}`));
    }
    const result = given as IteratorResult<T>;
    if (result.done) {
      this.close();
      return this.observer.complete();
    }
    this.state = 'idle';
    this.observer.next(result.value);
    if (this.failure) this.noteFailure(this.failure.error);
  };

  private readonly onError = (error: unknown): void => {
    // Releasing a stream makes its pending read fail, which is no fault of the stream.
    if (this.state === 'closed') return;
    this.close();
    this.observer.error(error);
  };
}
