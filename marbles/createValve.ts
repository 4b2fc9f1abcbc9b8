import { orderedMap, pull } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'A pause from 3 to 9 keeps the valve closed after the write has ended',
    call: ({ source }, { valve, write }) => pull(source, { valve }).pipe(orderedMap(write, { valve })),
    inputs: {
      source:         '-1---------2-----|',
    },
    subscriptions: {
      source:         '^----------------!',
    },
    writes: [4],
    paused:           '---^-----!',
    closed: [
                      '-^-------!',
                      '-----------^---!',
    ],
    busy: [
                      '-^---!',
                      '-----------^---!',
    ],
    output:           '-----1---------2-|',
  },
] satisfies Scenario[];
