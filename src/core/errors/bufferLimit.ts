import { BufferLimitError } from './errors';

/** A million small objects take about 100 MB, so this speaks before a heap runs out. */
export const MAX_BUFFER = 1_000_000;

export interface BufferOptions {
  /** The most values buffered at once; one more is a `BufferLimitError`. Default 1,000,000; `Infinity` for no limit. */
  maxBuffer?: number | undefined;
}

/** Counts the values that one subscription buffers. */
export interface BufferCounter {
  size: number;
  readonly max: number;
  error(waitingFor: string, advice?: string): BufferLimitError;
}

export function createBufferCounter(
  operator: string,
  { maxBuffer: max = MAX_BUFFER }: BufferOptions,
): BufferCounter {
  return {
    size: 0,
    max,
    error: (waitingFor, advice) => new BufferLimitError(operator, max, waitingFor, 'maxBuffer', advice),
  };
}

/** How many values may be pushed back into an operator while it runs. */
export interface PushBackLimit {
  readonly max: number;
  error(): BufferLimitError;
}

/** A `maxBuffer` can only raise this limit: a small one is meant for the values that the operator itself buffers. */
export function pushBackLimit(operator: string, { maxBuffer = 0 }: BufferOptions = {}): PushBackLimit {
  const max = Math.max(maxBuffer, MAX_BUFFER);
  return {
    max,
    error: () => new BufferLimitError(operator, max, 'the subscriber, which pushes values back'),
  };
}
