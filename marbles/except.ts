import { except } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'Emits once the other input has completed',
    call: ({ A, B }) => A.pipe(except(B)),
    inputs: {
      A:              '-3-1-2----1-4-|',
      B:              '--3--2-|',
    },
    subscriptions: {
      A:              '^-------------!',
      B:              '^------!',
    },
    output:           '-------1----4-|',
  },
] satisfies Scenario[];
