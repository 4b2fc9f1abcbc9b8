/** Long chunks are decoded in slices, which bounds the search for a bad byte. */
const SLICE = 65_536;

const ADVICE =
  'for text, set encoding, or fatal: false; for binary data, which any decoding changes, use splitWhen';

const BYTE_ORDER_MARKS: [encoding: string, bytes: number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

function prepend(start: number[], rest: Uint8Array): Uint8Array {
  const all = new Uint8Array(start.length + rest.length);
  all.set(start);
  all.set(rest, start.length);
  return all;
}

/** How many bytes at the end are the start of a UTF-8 character. */
function unfinishedUtf8(bytes: Uint8Array): number {
  for (let back = 1; back < 4; back++) {
    const byte = bytes[bytes.length - back];
    if (!(byte >= 0x80)) break;
    // The leading ones of a character's first byte give its length.
    if (byte >= 0xc0) return back < Math.clz32(~byte << 24) ? back : 0;
  }
  return 0;
}

/**
 * Returns a function that turns bytes into text. The text, up to any bad byte, is the same wherever the chunks are
 * cut. Calling it with no chunk says that no byte follows, so that an unfinished character is a bad one.
 */
export function createDecoder(
  operator: string,
  encoding: string,
  fatal: boolean,
  onText: (text: string) => void,
): (chunk?: Uint8Array) => void {
  /** Bytes that cannot be decoded yet: the start of a byte order mark or of a UTF-8 character. */
  let pending: number[] = [];
  /**
   * Both are made when the encoding is known. `spare` stays one slice behind, so that it can decode a bad slice again,
   * byte by byte.
   */
  let main: TextDecoder | undefined;
  let spare: TextDecoder;

  const decode = (slice: Uint8Array, more: boolean): void => {
    const all = pending.length > 0 ? prepend(pending, slice) : slice;

    if (!main) {
      // A byte order mark overrules `encoding`.
      for (const [marked, mark] of BYTE_ORDER_MARKS) {
        if (mark.every((byte, i) => byte === all[i])) {
          encoding = marked;
        } else if (more && all.every((byte, i) => byte === mark[i])) {
          pending = [...all];
          return;
        }
      }
      main = new TextDecoder(encoding, { fatal, ignoreBOM: true });
      spare = new TextDecoder(encoding, { fatal, ignoreBOM: true });
    }

    // UTF-8 is cut at a character here, because `TextDecoder` is much faster when it does not stream.
    const utf8 = main.encoding === 'utf-8';
    const bytes = all.subarray(0, all.length - (utf8 && more ? unfinishedUtf8(all) : 0));
    const stream = more && !utf8;
    pending = [...all.subarray(bytes.length)];
    let text = '';
    try {
      text = main.decode(bytes, { stream });
    } catch {
      try {
        for (const byte of bytes) text += spare.decode(Uint8Array.of(byte), { stream: true });
      } catch {
        // This is the bad byte, and `text` is all that came before it.
      }
      onText(text);
      throw new TypeError(`${operator}: the bytes are not valid ${main.encoding}; ${ADVICE}`);
    }
    if (!utf8) spare.decode(bytes, { stream });
    onText(text);
  };

  return (chunk) => {
    if (chunk) for (let at = 0; at < chunk.length; at += SLICE) decode(chunk.subarray(at, at + SLICE), true);
    else if (main || pending.length > 0) decode(new Uint8Array(), false);
  };
}
