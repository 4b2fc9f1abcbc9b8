import { noop } from 'rxjs';
import { openReader, type Readable } from '../reader';
import type { TextOptions } from './options';
import { type Chunk, createScanner, type TextCutter } from './scanner';

/** Iterates over a cutter's pieces, and reads a chunk only when none is left. */
export function pullPieces(
  operator: string,
  options: TextOptions,
  cutter: TextCutter,
  chunks: Readable<Chunk>,
): AsyncIterator<string> {
  // A stream's failure also fails the next read, which is soon enough for someone who pulls.
  const reader = openReader(chunks, noop);
  const pieces: string[] = [];
  const { next, complete } = createScanner(operator, options, cutter, (piece) => pieces.push(piece));
  let left = false;

  async function* generate(): AsyncGenerator<string, void> {
    for (let result; !result?.done;) {
      result = await reader.next();
      if (left) return;
      try {
        if (result.done) complete();
        else next(result.value);
      } catch (error) {
        reader.release().catch(noop);
        throw error;
      } finally {
        // The pieces before a fault come out before its error.
        for (const piece of pieces.splice(0)) yield piece;
      }
    }
  }

  const generator = generate();
  return {
    next: () => generator.next(),
    // A `finally` in the generator would not run before its first read, nor until a pending read has settled.
    async return(): Promise<IteratorResult<string>> {
      left = true;
      await reader.release();
      return generator.return();
    },
  };
}
