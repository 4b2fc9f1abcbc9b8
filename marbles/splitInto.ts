import { splitInto } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'One array per step',
    call: ({ source }) => source.pipe(splitInto([1, (x) => x < 5, 2])),
    inputs: {
      source:         '-1-2-3-8-4-6-7-|',
    },
    subscriptions: {
      source:         '^--------!',
    },
    output:           '-x-----y-(z|)',
    values: { x: [1], y: [2, 3], z: [8, 4] },
  },
] satisfies Scenario[];
