import { takeSmallest } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'The smallest go at completion',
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
    title: 'An error drops what is held',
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
