import type { OperatorFunction } from 'rxjs';
import { isString, mustBe } from '../../core/arguments/check';
import { classOf } from '../../core/arguments/describe';
import { operate } from '../../core/subscription/operate';
import type { Rule } from '../../core/subscription/runRule';
import { createDecoder } from './decoder';
import type { TextOptions } from './options';
import { createPieceBuilder } from './pieceBuilder';

export type Chunk = string | ArrayBufferLike | ArrayBufferView;

/**
 * Finds the cuts in text, for one subscription. `add` passes on text that belongs to the unfinished piece, and `cut`
 * the text that finishes it. `next` never gets an empty string.
 */
export type TextRule = (add: (text: string) => void, cut: (text: string) => void) => Scanner<string>;

export type Scanner<T = Chunk> = Pick<Rule<T>, 'next' | 'complete'>;

function bytesOf(operator: string, chunk: unknown): Uint8Array {
  if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  if (['ArrayBuffer', 'SharedArrayBuffer'].includes(classOf(chunk))) {
    return new Uint8Array(chunk as ArrayBuffer);
  }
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
  let started = false;

  const accept = (text: string): void => {
    const body = !started && text[0] === '\ufeff' ? text.slice(1) : text;
    if (text) started = true;
    if (body) next(body);
  };
  const decode = createDecoder(operator, encoding, fatal, accept);

  return {
    next(chunk: Chunk): void {
      if (isString(chunk)) {
        if (chunk) decode();
        accept(chunk);
      } else {
        decode(bytesOf(operator, chunk));
      }
    },
    complete(): void {
      if (!flushOnComplete) return;
      decode();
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
