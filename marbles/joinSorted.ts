import { joinSorted, joinSortedBy, OutOfOrderError } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'Emits a row when no input can add to it',
    call: ({ A, B }) => joinSorted([A, B], (x) => x),
    inputs: {
      A:              '-1-2-2---|',
      B:              '----2--3------|',
    },
    subscriptions: {
      A:              '^--------!',
      B:              '^-------------!',
    },
    output:           '----x----y----(z|)',
    values: { x: [[1], []], y: [[2, 2], [2]], z: [[], [3]] },
  },
  {
    title: 'An unsorted input is an error',
    call: ({ A, B }) => A.pipe(joinSortedBy((x) => x, [B])),
    inputs: {
      A:              '-2-4---3--|',
      B:              '--9-------|',
    },
    subscriptions: {
      A:              '^------!',
      B:              '^------!',
    },
    output:           '---x---#',
    values: { x: [[2], []] },
    error: new OutOfOrderError('joinSortedBy', 0, 3, 4, 'sort that input by the same key'),
    late: [3],
  },
] satisfies Scenario[];
