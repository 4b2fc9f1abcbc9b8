import { interleave, pull, toAsyncIterable } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'A value waits until it is asked for',
    call: ({ A, B }) => interleave([toAsyncIterable(pull(A)), B]),
    inputs: {
      A:              '-a-b-c-d------------|',
      B:              '--------1---2---3|',
    },
    subscriptions: {
      A:              '^-------------------!',
      B:              '^----------------!',
    },
    output:           '-a------(1b)(2c)(3d)|',
  },
] satisfies Scenario[];
