import { check, isString } from '../core/check';
import { Ledger } from '../core/ledger';
import { asyncIterableOf } from '../core/readers/asyncIterable';
import { watchForFailure } from '../core/readers/nodeStream';
import type { Pullable } from '../core/readers/open';
import { hasMethod } from '../core/source';
import { checkTextOptions, type TextOptions } from '../core/text/options';
import { PieceReader } from '../core/text/pieceReader';
import { createScanner, type Scanner } from '../core/text/scanner';
import { atLineEnds } from './rules/lines';

export type ReadLinesOptions = TextOptions;

/**
 * The lines of an iterable or a stream of chunks, read only as they are asked for. Holds one chunk's lines.
 *
 * @example
 * for await (const line of readLines(createReadStream('app.log'))) console.log(line);
 */
export function readLines(
  chunks: Pullable<string | Uint8Array>,
  options?: ReadLinesOptions,
): AsyncIterable<string> {
  const operator = 'readLines';
  // A string is iterable, but is most likely a file's name.
  const isReadable = (): boolean =>
    !isString(chunks) &&
    [Symbol.iterator, Symbol.asyncIterator, 'getReader'].some((name) => hasMethod(chunks, name));
  check(operator, 'chunks', chunks, ['an iterable or stream of chunks', isReadable]);
  const checked = checkTextOptions(operator, options);
  watchForFailure(chunks);

  const ledger = new Ledger(operator, 'call readLines with a new one for each reading');
  const scanLines = (emit: (line: string) => void): Scanner =>
    createScanner(operator, checked, atLineEnds, emit);
  return asyncIterableOf(
    (observer, claim) =>
      new PieceReader(chunks, scanLines, observer, (readOnce) => {
        claim(readOnce);
        ledger.claim(readOnce, Symbol(), 'chunks');
      }),
  );
}
