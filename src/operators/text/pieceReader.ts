import { reporting, reportStopped } from '../../core/errors/report';
import type { MarkRead } from '../../core/inputs/readOnce';
import { openReader, type Pullable } from '../../core/readers/open';
import { NOTHING, type Reader, type ReadObserver } from '../../core/readers/reader';
import { Queue } from '../../core/structures/queue';
import type { Chunk, Scanner } from './scanner';

/** Reads the pieces of a text, and asks for a chunk only when none is left. */
export class PieceReader implements Reader<string> {
  private readonly pieces = new Queue<string>();
  private readonly scanner: Scanner;
  private readonly chunks: Reader<Chunk>;
  /** Tells the observer how the text ended, once the pieces before that have gone. */
  private ending: (() => void) | undefined;
  private released = false;

  constructor(
    input: Pullable<Chunk>,
    startScanner: (emit: (piece: string) => void) => Scanner,
    private readonly observer: ReadObserver<string>,
    markRead: MarkRead,
  ) {
    this.scanner = startScanner((piece) => this.pieces.push(piece));
    const chunkObserver: ReadObserver<Chunk> = {
      next: (chunk) => this.scan(() => this.scanner.next(chunk)),
      complete: () =>
        this.scan(() => {
          this.scanner.complete();
          this.ending = () => observer.complete();
        }),
      error: (error) => observer.error(error),
      broken: (error) => observer.broken(error),
    };
    this.chunks = openReader(input, chunkObserver, markRead);
  }

  poll(): string | typeof NOTHING {
    return this.pieces.size > 0 ? this.pieces.shift() : NOTHING;
  }

  request(): void {
    if (this.pieces.size > 0 || this.ending) Promise.resolve().then(reporting(() => this.answer()));
    else this.chunks.request();
  }

  release(): Promise<void> {
    this.released = true;
    return this.chunks.release();
  }

  private scan(step: () => void): void {
    try {
      step();
    } catch (error) {
      this.ending = () => this.observer.error(error);
      this.chunks.release().catch(reportStopped);
    }
    this.answer();
  }

  private answer(): void {
    if (this.released) return;
    if (this.pieces.size > 0) this.observer.next(this.pieces.shift());
    else if (this.ending) this.ending();
    else this.chunks.request();
  }
}
