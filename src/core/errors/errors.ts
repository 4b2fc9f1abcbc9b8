import { describe } from '../arguments/describe';

/** An operator would have had to buffer more than its `maxBuffer` (for text, `maxLength`) allows. */
export class BufferLimitError extends Error {
  override readonly name = 'BufferLimitError';

  constructor(
    readonly operator: string,
    readonly limit: number,
    /** What the buffered values were waiting for, such as `'input 1'`. */
    readonly waitingFor: string,
    option: 'maxBuffer' | 'maxLength' = 'maxBuffer',
    advice = option === 'maxLength' ? '; raise it, or set tooLong' : '',
  ) {
    super(`${operator}: ${option} of ${limit} exceeded while waiting for ${waitingFor}${advice}`);
  }
}

function orderAdvice(operator: string): string {
  const remedy = operator === 'sortWithin' ? 'raise size, lag or maxWait' : 'sort that input by the same key';
  return operator.startsWith('join') ? remedy : `${remedy}, or set outOfOrder`;
}

/** An operator that sorts met a key that sorts before one it had already emitted. */
export class OutOfOrderError extends Error {
  override readonly name = 'OutOfOrderError';

  constructor(
    readonly operator: string,
    readonly inputIndex: number,
    readonly key: unknown,
    /** The furthest key emitted so far. */
    readonly previousKey: unknown,
    startsReversed = false,
  ) {
    super(
      `${operator}: input ${inputIndex} is out of order: key ${describe(key)} came after ${describe(previousKey)}; ${orderAdvice(operator)}` +
        (startsReversed ? '; its first two keys run the other way, so check descending' : ''),
    );
  }
}

/** `resequence` gave up waiting for the numbers from `first` to `last`. */
export class SequenceGapError extends Error {
  override readonly name = 'SequenceGapError';

  constructor(
    readonly operator: string,
    readonly first: number,
    readonly last: number,
  ) {
    const numbers = first === last ? `number ${first} is` : `numbers ${first} to ${last} are`;
    super(`${operator}: ${numbers} missing; to go on after a gap, set onGap`);
  }
}
