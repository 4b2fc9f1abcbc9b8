import type { OperatorFunction } from 'rxjs';
import { isString, mustBe } from '../arguments/check';
import { classOf } from '../arguments/describe';
import { BufferLimitError } from '../errors/errors';
import { operate, type Rule } from '../single/rule';
import { createDecoder } from './decoder';
import type { TextOptions } from './options';

export type Chunk = string | Uint8Array;

/**
 * Finds the cuts in text, for one subscription. `add` passes on text that belongs to the unfinished piece, and `cut`
 * the text that finishes it. `next` never gets an empty string.
 */
export type TextRule = (add: (text: string) => void, cut: (text: string) => void) => Scanner<string>;

export type Scanner<T = Chunk> = Pick<Rule<T>, 'next' | 'complete'>;

/** Joining this many fragments at a time keeps a long piece compact, however small its chunks. */
const FRAGMENTS = 1024;

/** Turns chunks into a rule's pieces. Held text is never searched again, so the time is linear. */
export function createScanner(
  operator: string,
  { encoding = 'utf-8', fatal = true, maxLength = 2 ** 26 }: TextOptions,
  createRule: TextRule,
  emit: (piece: string) => void,
): Scanner {
  /** The unfinished piece is `joined` and then `fragments`. */
  let joined = '';
  const fragments: string[] = [];
  let length = 0;
  let started = false;

  const count = (text: string): void => {
    length += text.length;
    if (length > maxLength) throw new BufferLimitError(operator, maxLength, 'a separator', 'maxLength');
  };
  const add = (text: string): void => {
    count(text);
    fragments.push(text);
    if (fragments.length === FRAGMENTS) joined += fragments.splice(0).join('');
  };
  const cut = (text: string): void => {
    count(text);
    const piece = joined + (fragments.length > 0 ? fragments.splice(0).join('') : '') + text;
    joined = '';
    length = 0;
    emit(piece);
  };
  const { next, complete } = createRule(add, cut);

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
      } else if (classOf(chunk) === 'Uint8Array') {
        decode(chunk);
      } else {
        throw new TypeError(
          mustBe(operator, 'a chunk', `a string or a Uint8Array (not this ${typeof chunk})`, chunk),
        );
      }
    },
    complete(): void {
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
  return operate((output) => {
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
