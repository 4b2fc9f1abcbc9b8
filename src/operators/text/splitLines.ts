import type { OperatorFunction } from 'rxjs';
import { atLineEnds } from './lines';
import { checkTextOptions, type TextOptions } from './options';
import { type Chunk, splitIntoPieces } from './scanner';

export type SplitLinesOptions = TextOptions;

/**
 * Turns chunks of text or bytes into lines, the same wherever the chunks are cut. Buffers the unfinished line.
 *
 * To read a file or a `fetch` body on demand, use `readLines`.
 *
 * @param options `encoding` is that of the bytes, by default UTF-8. `maxLength` and `tooLong` limit the length of a
 *   piece.
 * @example
 * of('on', 'e\r\ntwo\n').pipe(splitLines()); // 'one', 'two'
 */
export function splitLines(options?: SplitLinesOptions): OperatorFunction<Chunk, string> {
  const operator = 'splitLines';
  return splitIntoPieces(operator, checkTextOptions(operator, options), atLineEnds);
}
