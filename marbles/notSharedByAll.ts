import { notSharedByAll } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'Emits what some input lacks',
    call: ({ outer }) => outer.pipe(notSharedByAll()),
    inputs: {
      outer:          'AB-|',
      A:              '-1-2-3-|',
      B:              '-3-4-2---|',
    },
    subscriptions: {
      outer:          '^--!',
      A:              '^------!',
      B:              '-^--------!',
    },
    output:           '----------(14|)',
  },
] satisfies Scenario[];
