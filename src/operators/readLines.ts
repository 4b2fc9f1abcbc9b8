import { check, isString } from '../core/check';
import type { Readable } from '../core/reader';
import { hasMethod } from '../core/source';
import { checkTextOptions, type TextOptions } from '../core/text/options';
import { pullPieces } from '../core/text/pull';
import { atLineEnds } from './rules/lines';

export type ReadLinesOptions = TextOptions;

/**
 * The lines of an iterable or a stream of chunks, read only as they are asked for. Holds one chunk's lines.
 *
 * @example
 * for await (const line of readLines(createReadStream('app.log'))) console.log(line);
 */
export function readLines(
  chunks: Readable<string | Uint8Array>,
  options?: ReadLinesOptions,
): AsyncIterable<string> {
  const operator = 'readLines';
  // A string is iterable, but is most likely a file's name.
  const isReadable = (): boolean =>
    !isString(chunks) &&
    [Symbol.iterator, Symbol.asyncIterator, 'getReader'].some((name) => hasMethod(chunks, name));
  check(operator, 'chunks', chunks, ['an iterable or stream of chunks', isReadable]);
  const checked = checkTextOptions(operator, options);
  return { [Symbol.asyncIterator]: () => pullPieces(operator, checked, atLineEnds, chunks) };
}
