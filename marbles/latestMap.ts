import { latestMap } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'A newer value replaces the one that waits',
    call: ({ source }, { write }) => source.pipe(latestMap(write)),
    inputs: {
      source:         '-1-2-3-|',
    },
    subscriptions: {
      source:         '^------!',
    },
    busy: [
                      '-^------!',
                      '--------^------!',
    ],
    output:           '--------1------(3|)',
    writes: [7],
  },
  {
    title: 'Each key has its own newest value',
    call: ({ source }, { write }) => source.pipe(latestMap(write, { key: (x) => Number(x) % 2 })),
    inputs: {
      source:         '-1-2-3-5-|',
    },
    subscriptions: {
      source:         '^--------!',
    },
    busy: [
                      '-^-------!',
                      '---^-------!',
                      '---------^-------!',
    ],
    output:           '---------1-2-----(5|)',
    writes: [8],
  },
  {
    title: 'The last value is processed before an error',
    call: ({ source }, { write }) => source.pipe(latestMap(write)),
    inputs: {
      source:         '-1-2-#',
    },
    subscriptions: {
      source:         '^----!',
    },
    busy: [
                      '-^-----!',
                      '-------^-----!',
    ],
    output:           '-------1-----(2#)',
    writes: [6],
  },
] satisfies Scenario[];
