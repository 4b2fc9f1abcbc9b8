declare module 'multi-sort-stream' {
  import type { Readable } from 'node:stream';

  export default function multiSort<T>(streams: Readable[], compare: (a: T, b: T) => number): Readable;
}
