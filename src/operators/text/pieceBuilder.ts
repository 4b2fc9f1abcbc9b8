import { BufferLimitError } from '../../core/errors/errors';
import type { TextOptions } from './options';

/** Joining this many fragments at a time keeps a long piece compact, however small its chunks. */
const FRAGMENTS = 1024;

/** The first half of a character that takes two code units. */
const HALF_CHARACTER_AT_END = /[\ud800-\udbff]$/;

export interface PieceBuilder {
  /** Adds text to the unfinished piece. */
  add(text: string): void;
  /** Finishes it with this text. */
  cut(text: string): void;
}

/** Buffers the unfinished piece, and never more than `maxLength` of it. */
export function createPieceBuilder(
  operator: string,
  { maxLength = 2 ** 26, tooLong = 'error' }: TextOptions,
  emit: (piece: string) => void,
): PieceBuilder {
  /** The unfinished piece is `joined` and then `fragments`. Its `length` also counts what did not fit. */
  let joined = '';
  const fragments: string[] = [];
  let length = 0;

  const add = (text: string): void => {
    const room = maxLength - length;
    length += text.length;
    if (length > maxLength && tooLong === 'error') {
      throw new BufferLimitError(
        operator,
        maxLength,
        'a separator',
        'maxLength',
        '; raise it, or set tooLong',
      );
    }
    if (text === '' || room <= 0) return;
    fragments.push(text.slice(0, room));
    if (fragments.length === FRAGMENTS) joined += fragments.splice(0).join('');
  };

  const cut = (text: string): void => {
    // The usual case: the whole piece lies in one chunk.
    if (length === 0 && text.length <= maxLength) return emit(text);
    add(text);
    const piece = joined + fragments.splice(0).join('');
    const fits = length <= maxLength;
    joined = '';
    length = 0;
    if (fits) emit(piece);
    else if (tooLong === 'truncate') emit(piece.replace(HALF_CHARACTER_AT_END, ''));
  };

  return { add, cut };
}
