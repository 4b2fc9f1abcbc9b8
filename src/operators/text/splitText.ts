import type { OperatorFunction } from 'rxjs';
import { check, isString } from '../../core/arguments/check';
import { checkTextOptions, type TextOptions } from './options';
import { type Chunk, splitIntoPieces } from './scanner';

export type SplitTextOptions = TextOptions;

/**
 * Turns chunks of text or bytes into the pieces that `String.split` would make of the whole. Buffers the unfinished
 * piece.
 *
 * Like `String.split`, it emits a last, empty piece after a separator at the very end.
 *
 * @param separator A string that is not empty.
 * @param options `encoding` is that of the bytes, by default UTF-8. `maxLength` and `tooLong` limit the length of a
 *   piece.
 * @example
 * of('a-', '-b--').pipe(splitText('--')); // 'a', 'b', ''
 */
export function splitText(separator: string, options?: SplitTextOptions): OperatorFunction<Chunk, string> {
  const operator = 'splitText';
  check(operator, 'separator', separator, {
    text: 'a non-empty string',
    hasType: isString,
    inRange: Boolean,
  });
  return splitIntoPieces(operator, checkTextOptions(operator, options), (add, cut) => {
    /** The end of the last text, if it may be the start of a separator. */
    let tail = '';
    return {
      next(fresh: string): void {
        const text = tail + fresh;
        let start = 0;
        for (let end = text.indexOf(separator); end >= 0; end = text.indexOf(separator, start)) {
          cut(text.slice(start, end));
          start = end + separator.length;
        }
        let certain = Math.max(start, text.length - separator.length);
        while (!separator.startsWith(text.slice(certain))) certain++;
        tail = text.slice(certain);
        add(text.slice(start, certain));
      },
      complete: () => cut(tail),
    };
  });
}
