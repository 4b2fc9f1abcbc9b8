import type { OperatorFunction } from 'rxjs';
import { checkTextOptions, type TextOptions } from '../core/text/options';
import { type Chunk, splitIntoPieces } from '../core/text/scanner';
import { atLineEnds } from './rules/lines';

export type SplitLinesOptions = TextOptions;

/**
 * Turns chunks of text or bytes into lines, the same wherever the chunks are cut. Buffers the unfinished line.
 *
 * @example
 * of('on', 'e\r\ntwo\n').pipe(splitLines()); // 'one', 'two'
 */
export function splitLines(options?: SplitLinesOptions): OperatorFunction<Chunk, string> {
  const operator = 'splitLines';
  return splitIntoPieces(operator, checkTextOptions(operator, options), atLineEnds);
}
