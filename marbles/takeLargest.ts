import { takeLargest } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'Emits the largest at completion',
    call: ({ source }) => source.pipe(takeLargest(3)),
    inputs: {
      source:         '-1-2-8-3-6-|',
    },
    subscriptions: {
      source:         '^----------!',
    },
    output:           '-----------(863|)',
  },
] satisfies Scenario[];
