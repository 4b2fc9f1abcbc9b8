import { intersect } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'Emits a value once the other input has emitted it too',
    call: ({ A, B }) => A.pipe(intersect(B)),
    inputs: {
      A:              '-3-1-3-2-----|',
      B:              '----3----2-|',
    },
    subscriptions: {
      A:              '^------------!',
      B:              '^----------!',
    },
    output:           '----3------2-|',
  },
] satisfies Scenario[];
