import { splitAt } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'Emits each part when it is full',
    call: ({ source }) => source.pipe(splitAt([1, 3])),
    inputs: {
      source:         '-a-b-c-d-e-|',
    },
    subscriptions: {
      source:         '^----------!',
    },
    output:           '-x---y-----(z|)',
    values: { x: ['a'], y: ['b', 'c'], z: ['d', 'e'] },
  },
  {
    title: 'Parts past the end are empty',
    call: ({ source }) => source.pipe(splitAt([2, 5])),
    inputs: {
      source:         '-a-b-c--|',
    },
    subscriptions: {
      source:         '^-------!',
    },
    output:           '---x----(yz|)',
    values: { x: ['a', 'b'], y: ['c'], z: [] },
  },
] satisfies Scenario[];
