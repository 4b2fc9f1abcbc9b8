import { cartesianProduct, cartesianProductAll } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'The last input varies fastest',
    call: ({ A, B }) => cartesianProduct([A, B]),
    inputs: {
      A:              '-a----b------|',
      B:              '--1--2---|',
    },
    subscriptions: {
      A:              '^------------!',
      B:              '^--------!',
    },
    output:           '--w--x---(yz)|',
    values: { w: ['a', 1], x: ['a', 2], y: ['b', 1], z: ['b', 2] },
  },
  {
    title: 'Starts when the outer stream has completed',
    call: ({ outer }) => outer.pipe(cartesianProductAll()),
    inputs: {
      outer:          '-A-B---|',
      A:              '-a|',
      B:              '-1-----2-|',
    },
    subscriptions: {
      outer:          '^------!',
      A:              '-^-!',
      B:              '---^--------!',
    },
    output:           '-------x--y-|',
    values: { x: ['a', 1], y: ['a', 2] },
  },
] satisfies Scenario[];
