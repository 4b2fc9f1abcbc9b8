import { aBoolean, aCount, isString } from '../../core/arguments/check';
import { checkOptions } from '../../core/arguments/options';

export interface TextOptions {
  /** The encoding of the bytes: any `TextDecoder` label. Default `'utf-8'`. */
  encoding?: string | undefined;
  /** `false` turns bytes that do not decode into U+FFFD, instead of an error. Default `true`. */
  fatal?: boolean | undefined;
  /** The longest piece, in UTF-16 code units. Default 2^26. */
  maxLength?: number | undefined;
  /** What becomes of a longer piece. Its excess is never held. Default `'error'`: a `BufferLimitError`. */
  tooLong?: 'error' | 'truncate' | 'drop' | undefined;
  /** With `false`, completion drops the text after the last separator, which may have been cut off. Default `true`. */
  flushOnComplete?: boolean | undefined;
}

function isEncoding(label: string): boolean {
  try {
    return !!new TextDecoder(label);
  } catch {
    return false;
  }
}

export function checkTextOptions(operator: string, options: TextOptions | undefined): TextOptions {
  return checkOptions(operator, options, {
    encoding: {
      text: "the label of an encoding that TextDecoder knows, such as 'windows-1252'",
      hasType: isString,
      inRange: isEncoding,
    },
    fatal: aBoolean,
    tooLong: {
      text: "'error', 'truncate' or 'drop'",
      hasType: isString,
      inRange: (value: string) => ['error', 'truncate', 'drop'].includes(value),
    },
    maxLength: aCount,
    flushOnComplete: aBoolean,
  });
}
