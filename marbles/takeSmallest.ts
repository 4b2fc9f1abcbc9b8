import { takeSmallest } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'Emits the smallest at completion',
    call: ({ source }) => source.pipe(takeSmallest(2)),
    inputs: {
      source:         '-5-2-8-1-6-|',
    },
    subscriptions: {
      source:         '^----------!',
    },
    output:           '-----------(12|)',
  },
  {
    title: 'An error drops the buffer',
    call: ({ source }) => source.pipe(takeSmallest(2)),
    inputs: {
      source:         '-5-2-8-#',
    },
    subscriptions: {
      source:         '^------!',
    },
    output:           '-------#',
  },
] satisfies Scenario[];
