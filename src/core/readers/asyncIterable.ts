import { noop } from 'rxjs';
import { reportStopped } from '../errors/report';
import { Queue } from '../structures/queue';
import { libraryReaders } from './open';
import { NOTHING, type OpenReader, type Reader } from './reader';

interface PendingNext<T> {
  resolve(result: IteratorResult<T>): void;
  reject(error: unknown): void;
}

/** Presents a reader, which it opens when first used, as an async iterator. */
class ReaderIterator<T> implements AsyncIterableIterator<T> {
  /** The calls of `next` that have no answer yet. A request is pending for the first. */
  private readonly calls = new Queue<PendingNext<T>>();
  private reader: Reader<T> | undefined;
  private finished = false;

  constructor(private readonly open: OpenReader<T>) {}

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<T>> {
    if (this.finished) return Promise.resolve({ done: true, value: undefined });
    const value = this.reader && this.calls.size === 0 ? this.reader.poll() : NOTHING;
    if (value !== NOTHING) return Promise.resolve({ done: false, value });
    return new Promise((resolve, reject) => {
      this.calls.push({ resolve, reject });
      if (this.calls.size === 1) this.opened()?.request();
    });
  }

  async return(): Promise<IteratorResult<T>> {
    if (!this.finished) {
      this.finish();
      await this.opened()?.release();
    }
    return { done: true, value: undefined };
  }

  async throw(error: unknown): Promise<IteratorResult<T>> {
    await this.return().catch(reportStopped);
    throw error;
  }

  private opened(): Reader<T> | undefined {
    try {
      this.reader ??= this.open({
        next: (value) => this.answer(value),
        complete: () => this.finish(),
        error: (error) => this.fail(error),
        broken: noop,
      });
    } catch (error) {
      this.fail(error);
    }
    return this.reader;
  }

  private answer(value: T): void {
    this.calls.shift().resolve({ done: false, value });
    if (this.calls.size > 0) this.reader!.request();
  }

  private fail(error: unknown): void {
    if (this.calls.size > 0) this.calls.shift().reject(error);
    this.finish();
  }

  private finish(): void {
    this.finished = true;
    while (this.calls.size > 0) this.calls.shift().resolve({ done: true, value: undefined });
  }
}

/** An async iterable with a new reader for each iteration. As an input, it is read through that reader directly. */
export function asyncIterableOf<T>(open: OpenReader<T>): AsyncIterable<T> {
  const iterate = (): AsyncIterator<T> => new ReaderIterator(open);
  libraryReaders.set(iterate, open as OpenReader<never>);
  return { [Symbol.asyncIterator]: iterate };
}
