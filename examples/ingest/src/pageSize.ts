import type { Redis } from 'ioredis';
import { type Entry, sizeOf } from './event';

const MOST_ENTRIES = 1000;
const USUAL_BYTES = 2 * 2 ** 20;
const MOST_BYTES = 16 * 2 ** 20;

/** Keeps a stream's pages small in bytes. Redis can be asked only for a number of entries. */
export class PageSize {
  count = 10;

  /** Goes by the largest entry of the last page. */
  learn(entries: Entry[]): void {
    if (entries.length === 0) return;
    const fitting = Math.floor(USUAL_BYTES / Math.max(...entries.map(sizeOf)));
    this.count = Math.max(1, Math.min(fitting, this.count * 10, MOST_ENTRIES));
  }

  /** If the entries have grown all at once, this breaks off their page. They stay pending, and come in smaller ones. */
  async guard<T>(redis: Redis, read: (count: number) => Promise<T>): Promise<T> {
    const { stream: socket } = redis;
    const limit = this.count > 1 ? socket.bytesRead + MOST_BYTES : Infinity;
    const check = (): void => {
      if (socket.bytesRead > limit) socket.destroy();
    };
    socket.on('data', check);
    try {
      return await read(this.count);
    } catch (error) {
      if (socket.bytesRead <= limit) throw error;
      this.count = 1;
      throw new Error(`a page is over ${MOST_BYTES / 2 ** 20} MB`, { cause: error });
    } finally {
      socket.off('data', check);
    }
  }
}
