import { splitBetween } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'Cuts between neighbours',
    call: ({ source }) => source.pipe(splitBetween((a, b) => b - a > 1)),
    inputs: {
      source:         '-1-2-5-6-7-9-|',
    },
    subscriptions: {
      source:         '^------------!',
    },
    output:           '-----x-----y-(z|)',
    values: { x: [1, 2], y: [5, 6, 7], z: [9] },
  },
] satisfies Scenario[];
