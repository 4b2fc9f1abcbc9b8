import type { OperatorFunction } from 'rxjs';
import { isString, mustBe } from '../../core/arguments/check';
import { classOf } from '../../core/arguments/describe';
import { operate } from '../../core/subscription/operate';
import type { Rule } from '../../core/subscription/runRule';
import type { TextOptions } from './options';
import { createPieceBuilder } from './pieceBuilder';

export type Chunk = string | ArrayBufferLike | ArrayBufferView;

/**
 * Finds the cuts in text, for one subscription. `add` passes on text that belongs to the unfinished piece, and `cut`
 * the text that finishes it. `next` never gets an empty string.
 */
export type TextRule = (add: (text: string) => void, cut: (text: string) => void) => Scanner<string>;

export type Scanner<T = Chunk> = Pick<Rule<T>, 'next' | 'complete'>;

const ADVICE =
  "for text, set encoding, such as 'windows-1252' or 'utf-16le', or fatal: false; for binary data, use splitWhen";

function checkBytes(operator: string, chunk: unknown): void {
  if (ArrayBuffer.isView(chunk) || classOf(chunk).endsWith('ArrayBuffer')) return;
  const expected = `a string, an ArrayBuffer or a view of one, such as a Uint8Array (not this ${typeof chunk})`;
  throw new TypeError(mustBe(operator, 'a chunk', expected, chunk));
}

/** Turns chunks into a rule's pieces. Buffered text is never searched again, so the time is linear. */
export function createScanner(
  operator: string,
  options: TextOptions,
  createRule: TextRule,
  emit: (piece: string) => void,
): Scanner {
  const { encoding = 'utf-8', fatal = true, flushOnComplete = true } = options;
  const { add, cut } = createPieceBuilder(operator, options, emit);
  const { next, complete } = createRule(add, cut);
  let decoder: TextDecoder | undefined;
  let started = false;

  /** A byte order mark is dropped here, and not by the decoder, since a string may start with one too. */
  const accept = (text: string): void => {
    const body = !started && text[0] === '\ufeff' ? text.slice(1) : text;
    if (text) started = true;
    if (body) next(body);
  };

  /** With no bytes, it says that none follow, so that an unfinished character is a bad one. */
  const decode = (bytes?: BufferSource): string => {
    decoder ??= new TextDecoder(encoding, { fatal, ignoreBOM: true });
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      throw new TypeError(`${operator}: the bytes are not valid ${decoder.encoding}; ${ADVICE}`);
    }
  };

  return {
    next(chunk: Chunk): void {
      if (isString(chunk)) return accept(decoder && chunk ? decode() + chunk : chunk);
      checkBytes(operator, chunk);
      accept(decode(chunk as BufferSource));
    },
    complete(): void {
      if (!flushOnComplete) return;
      if (decoder) accept(decode());
      complete();
    },
  };
}

/** An operator that emits a rule's pieces. */
export function splitIntoPieces(
  operator: string,
  options: TextOptions,
  createRule: TextRule,
): OperatorFunction<Chunk, string> {
  return operate(operator, {}, (output) => {
    const { next, complete } = createScanner(operator, options, createRule, (piece) => output.next(piece));
    return {
      next,
      error: (error) => output.error(error),
      complete(): void {
        complete();
        output.complete();
      },
    };
  });
}
