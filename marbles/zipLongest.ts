import { zipLongest, zipLongestAll, zipLongestWith } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'Fills the gaps until the longest input ends',
    call: ({ A, B }) => zipLongest([A, B], { fill: null }),
    inputs: {
      A:              '-a-b----c---|',
      B:              '--1--2----|',
    },
    subscriptions: {
      A:              '^-----------!',
      B:              '^---------!',
    },
    output:           '--x--y----z-|',
    values: { x: ['a', 1], y: ['b', 2], z: ['c', null] },
  },
  {
    title: 'The source comes first in each row',
    call: ({ A, B }) => A.pipe(zipLongestWith([B], { fill: 0 })),
    inputs: {
      A:              '-1-|',
      B:              '--7---8-|',
    },
    subscriptions: {
      A:              '^--!',
      B:              '^-------!',
    },
    output:           '--x---y-|',
    values: { x: [1, 7], y: [0, 8] },
  },
  {
    title: 'Starts when the outer stream has completed',
    call: ({ outer }) => outer.pipe(zipLongestAll({ fill: 0 })),
    inputs: {
      outer:          '-A-B---|',
      A:              '-1|',
      B:              '-7-----8-|',
    },
    subscriptions: {
      outer:          '^------!',
      A:              '-^-!',
      B:              '---^--------!',
    },
    output:           '-------x--y-|',
    values: { x: [1, 7], y: [0, 8] },
  },
] satisfies Scenario[];
