import { interleave, pull, toAsyncIterable } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'The valve is closed while a value waits to be taken',
    call: ({ A, B }, { valve }) => interleave([toAsyncIterable(pull(A, { valve }), { valve }), B]),
    inputs: {
      A:              '-a-b-c-d------------|',
      B:              '--------1---2---3|',
    },
    subscriptions: {
      A:              '^-------------------!',
      B:              '^----------------!',
    },
    closed: [
                      '-----^------!',
    ],
    output:           '-a------(1b)(2c)(3d)|',
  },
  {
    title: 'With prefetch one more value may wait',
    call: ({ A, B }, { valve }) => interleave([toAsyncIterable(pull(A, { valve }), { prefetch: 1, valve }), B]),
    inputs: {
      A:              '-a-b-c-d------------|',
      B:              '--------1---2---3|',
    },
    subscriptions: {
      A:              '^-------------------!',
      B:              '^----------------!',
    },
    closed: [
                      '-------^!',
    ],
    output:           '-a------(1b)(2c)(3d)|',
  },
] satisfies Scenario[];
