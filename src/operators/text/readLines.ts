import { check, isString } from '../../core/arguments/check';
import { classOf } from '../../core/arguments/describe';
import { noteReader, watchForFailure } from '../../core/inputs/nodeStream';
import { markerFor } from '../../core/inputs/readOnce';
import { asyncIterableOf } from '../../core/readers/asyncIterable';
import { aPullable, type Pullable } from '../../core/readers/open';
import { atLineEnds } from './lines';
import { checkTextOptions, type TextOptions } from './options';
import { readPieces } from './pieceReader';
import { type Chunk, createScanner, type Scanner } from './scanner';

export type ReadLinesOptions = TextOptions;

/** What people pass by mistake, and how to get its stream. */
const STREAM_OF: Partial<Record<string, string>> = {
  File: 'file.stream()',
  Blob: 'blob.stream()',
  Response: 'response.body',
};

/**
 * The lines of a stream or an iterable of chunks, read only as they are asked for. Buffers one chunk's lines.
 *
 * A stream can be read only once. To read a file again, open it again, for instance with `deferIterable`.
 *
 * @param chunks A stream or an iterable of strings or bytes, such as `response.body` or `file.stream()`.
 * @param options `encoding` is that of the bytes, by default UTF-8. `maxLength` and `tooLong` limit the length of a
 *   piece.
 * @example
 * for await (const line of readLines(createReadStream('app.log'))) console.log(line);
 */
export function readLines(chunks: Pullable<Chunk>, options?: ReadLinesOptions): AsyncIterable<string> {
  const operator = 'readLines';
  const hint = STREAM_OF[classOf(chunks)];
  const text = `an iterable or stream of chunks${hint ? ` (pass ${hint})` : ''}`;
  // A string is most likely a file's name.
  const hasType = (value: unknown): boolean => !isString(value) && aPullable.hasType(value);
  check(operator, 'chunks', chunks, { text, hasType });
  const checked = checkTextOptions(operator, options);
  watchForFailure(chunks);

  const scanLines = (emit: (line: string) => void): Scanner =>
    createScanner(operator, checked, atLineEnds, emit);
  const lines = asyncIterableOf<string>((observer) =>
    readPieces(chunks, scanLines, observer, markerFor(operator, 'chunks')),
  );
  noteReader(lines, chunks);
  return lines;
}
