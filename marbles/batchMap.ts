import { batchMap, pull } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'A slow write pauses the source',
    call: (_, { write }) => pull([1, 2, 3, 4, 5, 6, 7]).pipe(batchMap(2, write)),
    inputs: {},
    subscriptions: {},
    full: [
                      '^-------!',
    ],
    busy: [
                      '^---!',
                      '----^---!',
                      '--------^---!',
                      '------------^---!',
    ],
    output:           '----w---x---y---(z|)',
    writes: [4],
    values: { w: [1, 2], x: [3, 4], y: [5, 6], z: [7] },
  },
  {
    title: 'A batch keeps filling while the worker is busy',
    call: ({ source }, { write }) => source.pipe(batchMap(9, write, { maxWait: 0 })),
    inputs: {
      source:         '-1-2-3-4--------|',
    },
    subscriptions: {
      source:         '^---------------!',
    },
    busy: [
                      '-^------!',
                      '--------^------!',
    ],
    output:           '--------x------y|',
    writes: [7],
    values: { x: [1], y: [2, 3, 4] },
  },
  {
    title: 'Results come in the order of the batches',
    call: ({ source }, { write }) => source.pipe(batchMap(2, write, { concurrency: 2 })),
    inputs: {
      source:         '12-34-56|',
    },
    subscriptions: {
      source:         '^-------!',
    },
    full: [
                      '-------^--!',
    ],
    busy: [
                      '-^--------!',
                      '----^--!',
                      '----------^---!',
    ],
    output:           '----------(xy)(z|)',
    writes: [9, 3, 4],
    values: { x: [1, 2], y: [3, 4], z: [5, 6] },
  },
  {
    title: 'The buffer is written before an error',
    call: ({ source }, { write }) => source.pipe(batchMap(2, write)),
    inputs: {
      source:         '-1-2-3-#',
    },
    subscriptions: {
      source:         '^------!',
    },
    busy: [
                      '---^----!',
                      '--------^----!',
    ],
    output:           '--------x----(y#)',
    writes: [5],
    values: { x: [1, 2], y: [3] },
  },
  {
    title: 'Unsubscribing cancels the write',
    call: ({ source }, { write }) => source.pipe(batchMap(2, write)),
    inputs: {
      source:         '-1-2-3----4|',
    },
    subscriptions: {
      source:         '^-----!',
    },
    observed:         '^-----!',
    busy: [
                      '---^--!',
    ],
    output:           '-',
    writes: [5],
  },
  {
    title: 'With prefetch a second full batch may wait',
    call: ({ source }, { write }) => pull(source).pipe(batchMap(2, write, { prefetch: 1 })),
    inputs: {
      source:         '-123456-|',
    },
    subscriptions: {
      source:         '^-------!',
    },
    full: [
                      '------^--!',
    ],
    busy: [
                      '--^------!',
                      '---------^------!',
                      '----------------^------!',
    ],
    output:           '---------x------y------(z|)',
    values: { x: [1, 2], y: [3, 4], z: [5, 6] },
    writes: [7],
  },
] satisfies Scenario[];
