import { orderedMap, pull } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'The source waits while all workers are busy',
    call: (_, { write }) => pull([1, 2, 3, 4]).pipe(orderedMap(write, { concurrency: 2 })),
    inputs: {},
    subscriptions: {},
    full: [
                      '^----------!',
    ],
    busy: [
                      '^-----!',
                      '^--!',
                      '------^----!',
                      '------^------!',
    ],
    output:           '------(12)-3-(4|)',
    writes: [6, 3, 5, 7],
  },
  {
    title: 'Values that cannot be paused are buffered',
    call: ({ source }, { write }) => source.pipe(orderedMap(write)),
    inputs: {
      source:         '-123----|',
    },
    subscriptions: {
      source:         '^-------!',
    },
    full: [
                      '-^-----------!',
    ],
    busy: [
                      '-^---!',
                      '-----^---!',
                      '---------^---!',
    ],
    output:           '-----1---2---(3|)',
    writes: [4],
  },
  {
    title: 'Without flushOnError an error cancels the work',
    call: ({ source }, { write }) => source.pipe(orderedMap(write, { flushOnError: false })),
    inputs: {
      source:         '-12----#',
    },
    subscriptions: {
      source:         '^------!',
    },
    full: [
                      '-^-----!',
    ],
    busy: [
                      '-^---!',
                      '-----^-!',
    ],
    output:           '-----1-#',
    writes: [4],
  },
  {
    title: 'Without prefetch two stages take turns',
    call: (_, { write }) => pull([1, 2, 3]).pipe(orderedMap(write), orderedMap(write)),
    inputs: {},
    subscriptions: {},
    full: [
                      '^-----------------!',
    ],
    busy: [
                      '^--!',
                      '---^--!',
                      '------^--!',
                      '---------^--!',
                      '------------^--!',
                      '---------------^--!',
    ],
    output:           '------1-----2-----(3|)',
    writes: [3],
  },
  {
    title: 'With prefetch they overlap',
    call: (_, { write }) => pull([1, 2, 3]).pipe(orderedMap(write, { prefetch: 1 }), orderedMap(write, { prefetch: 1 })),
    inputs: {},
    subscriptions: {},
    full: [
                      '^-----!',
    ],
    busy: [
                      '^--!',
                      '---^--!',
                      '---^--!',
                      '------^--!',
                      '------^--!',
                      '---------^--!',
    ],
    output:           '------1--2--(3|)',
    writes: [3],
  },
  {
    title: 'With a key 3 waits for 1 and results stay in order',
    call: ({ source }, { write }) => source.pipe(orderedMap(write, { key: (x) => Number(x) % 2, concurrency: 3 })),
    inputs: {
      source:         '-1-3-2-|',
    },
    subscriptions: {
      source:         '^------!',
    },
    full: [
                      '-----^---!',
    ],
    busy: [
                      '-^-------!',
                      '-----^--!',
                      '---------^--!',
    ],
    output:           '---------1--(32|)',
    writes: [8, 3],
  },
] satisfies Scenario[];
