import { OutOfOrderError, sortWithin } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'size buffers a few values to sort among',
    call: ({ source }) => source.pipe(sortWithin((x) => x, { size: 2 })),
    inputs: {
      source:         '-2-1-4-3-5--|',
    },
    subscriptions: {
      source:         '^-----------!',
    },
    output:           '-----1-2-3--(45|)',
  },
  {
    title: 'lag waits for a key that is far enough ahead',
    call: ({ source }) => source.pipe(sortWithin((x) => x, { lag: 3 })),
    inputs: {
      source:         '-2-1-3-5----6--|',
    },
    subscriptions: {
      source:         '^--------------!',
    },
    output:           '-------(12)-3--(56|)',
  },
  {
    title: 'A value that comes too late is an error',
    call: ({ source }) => source.pipe(sortWithin((x) => x, { size: 1 })),
    inputs: {
      source:         '-3-4---1--|',
    },
    subscriptions: {
      source:         '^------!',
    },
    error: new OutOfOrderError('sortWithin', 0, 1, 3, 'raise size, lag or maxWait, or set outOfOrder'),
    late: [1],
    output:           '---3---#',
  },
  {
    title: 'After maxWait a value is emitted with all smaller ones',
    call: ({ source }) => source.pipe(sortWithin((x) => x, { maxWait: 4 })),
    inputs: {
      source:         '-3-2-----1-----|',
    },
    subscriptions: {
      source:         '^--------------!',
    },
    output:           '-----(23)----1-|',
    late: [1],
  },
  {
    title: 'The buffer is emitted before an error',
    call: ({ source }) => source.pipe(sortWithin((x) => x)),
    inputs: {
      source:         '-3-1-2-#',
    },
    subscriptions: {
      source:         '^------!',
    },
    output:           '-------(123#)',
  },
] satisfies Scenario[];
