import { from } from 'rxjs';
import { upTo, watch } from './streams';

export const utf8 = (text) => Buffer.from(text);

export const utf16le = (text) => Buffer.from(text, 'utf16le');

export const utf16be = (text) => utf16le(text).swap16();

export const bytes = (...list) => Uint8Array.from(list);

/** The whole in every three chunks, empty ones too, and in chunks of one. */
export function* everyCut(whole) {
  for (let i = 0; i <= whole.length; i++) {
    for (let j = i; j <= whole.length; j++) yield [whole.slice(0, i), whole.slice(i, j), whole.slice(j)];
  }
  yield upTo(whole.length).map((i) => whole.slice(i, i + 1));
}

export function expectAtEveryCut(whole, operator, values, end = 'complete') {
  for (const chunks of everyCut(whole)) {
    const seen = watch(from(chunks).pipe(operator));
    expect({ chunks, values: seen.values, end: seen.end }).toEqual({ chunks, values, end });
  }
}

export const undecodable = (encoding, operator = 'splitLines') =>
  new TypeError(
    `${operator}: the bytes are not valid ${encoding}; for text, set encoding, such as 'windows-1252' or 'utf-16le', or fatal: false; for binary data, use splitWhen`,
  );
