import { describe } from '../arguments/describe';

/** An operator would have had to buffer more than a limit allows, usually its `maxBuffer`. */
export class BufferLimitError extends Error {
  override readonly name = 'BufferLimitError';

  constructor(
    readonly operator: string,
    readonly limit: number,
    /** What the buffered values were waiting for, such as `'input 1'`. */
    readonly waitingFor: string,
    limitName = 'maxBuffer',
    advice = '',
  ) {
    super(`${operator}: ${limitName} of ${limit} exceeded while waiting for ${waitingFor}${advice}`);
  }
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
    advice = 'sort that input by the same key, or set outOfOrder',
    problem = `input ${inputIndex} is out of order: key ${describe(key)} came after ${describe(previousKey)}`,
  ) {
    super(`${operator}: ${problem}; ${advice}`);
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
