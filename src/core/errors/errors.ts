import { describe } from '../arguments/describe';

/** An operator would have had to hold more than its `maxBuffer` (for text, `maxLength`) allows. */
export class BufferLimitError extends Error {
  override readonly name = 'BufferLimitError';

  constructor(
    readonly operator: string,
    readonly limit: number,
    /** What would have let the held values go, such as `'input 1'`. */
    readonly waitingFor: string,
    option: 'maxBuffer' | 'maxLength' = 'maxBuffer',
  ) {
    super(`${operator}: ${option} of ${limit} exceeded while waiting for ${waitingFor}`);
  }
}

/** A sorted merge met a key that sorts before one it had already emitted. */
export class OutOfOrderError extends Error {
  override readonly name = 'OutOfOrderError';

  constructor(
    readonly operator: string,
    readonly inputIndex: number,
    readonly key: unknown,
    /** The furthest key emitted so far. */
    readonly previousKey: unknown,
  ) {
    super(
      `${operator}: input ${inputIndex} is out of order: key ${describe(key)} came after ${describe(previousKey)}`,
    );
  }
}
