import { orderedMap, pull } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'The valve is closed while all workers are busy',
    call: (_, { valve, write }) => pull([1, 2, 3, 4], { valve }).pipe(orderedMap(write, { concurrency: 2, valve })),
    inputs: {},
    subscriptions: {},
    closed: [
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
    title: 'Without a valve values queue',
    call: ({ source }, { write }) => source.pipe(orderedMap(write)),
    inputs: {
      source:         '-123----|',
    },
    subscriptions: {
      source:         '^-------!',
    },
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
    busy: [
                      '-^---!',
                      '-----^-!',
    ],
    output:           '-----1-#',
    writes: [4],
  },
  {
    title: 'Without prefetch two stages take turns',
    call: (_, { valve, write }) => pull([1, 2, 3], { valve }).pipe(orderedMap(write, { valve }), orderedMap(write, { valve })),
    inputs: {},
    subscriptions: {},
    closed: [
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
    call: (_, { valve, write }) => pull([1, 2, 3], { valve }).pipe(orderedMap(write, { prefetch: 1, valve }), orderedMap(write, { prefetch: 1, valve })),
    inputs: {},
    subscriptions: {},
    closed: [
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
    busy: [
                      '-^-------!',
                      '-----^--!',
                      '---------^--!',
    ],
    output:           '---------1--(32|)',
    writes: [8, 3],
  },
] satisfies Scenario[];
