import { batchCount, BufferLimitError } from 'more-rxjs';
import { connect, filter } from 'rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'By count or time',
    call: ({ events$ }) => events$.pipe(batchCount(3, { maxWait: 10 })),
    inputs: {
      events$: '-a-b-c-d',
    },
    subscriptions: {
      events$: '^',
    },
    output:    '-----x-----------y',
    values: { x: ['a', 'b', 'c'], y: ['d'] },
  },
  {
    title: 'Emits each full batch',
    call: ({ source }) => source.pipe(batchCount(3)),
    inputs: {
      source:         '-1-2-3--4-5-6-|',
    },
    subscriptions: {
      source:         '^-------------!',
    },
    output:           '-----x------y-|',
    values: { x: [1, 2, 3], y: [4, 5, 6] },
  },
  {
    title: 'Completion emits the remainder',
    call: ({ source }) => source.pipe(batchCount(3)),
    inputs: {
      source:         '-1-2-3--4--|',
    },
    subscriptions: {
      source:         '^----------!',
    },
    output:           '-----x-----(y|)',
    values: { x: [1, 2, 3], y: [4] },
  },
  {
    title: 'The partial batch comes before an error',
    call: ({ source }) => source.pipe(batchCount(2)),
    inputs: {
      source:         '-1-2-3--#',
    },
    subscriptions: {
      source:         '^-------!',
    },
    output:           '---x----(y#)',
    values: { x: [1, 2], y: [3] },
  },
  {
    title: 'Without flushOnError it is dropped',
    call: ({ source }) => source.pipe(batchCount(2, { flushOnError: false })),
    inputs: {
      source:         '-1-2-3--#',
    },
    subscriptions: {
      source:         '^-------!',
    },
    output:           '---x----#',
    values: { x: [1, 2] },
  },
  {
    title: 'Unsubscribing releases the source, flushOn and the timer',
    call: ({ source, flush }) => source.pipe(batchCount(2, { maxWait: 4, flushOn: flush })),
    inputs: {
      source:         '-1-2-3----4|',
      flush:          '-----------f',
    },
    signals: ['flush'],
    subscriptions: {
      source:         '^------!',
      flush:          '^------!',
    },
    observed:         '^------!',
    output:           '---x',
    values: { x: [1, 2] },
  },
  {
    title: 'maxWait counts from the first value of a batch',
    call: ({ source }) => source.pipe(batchCount(3, { maxWait: 4 })),
    inputs: {
      source:         '-1-2-----345--6-----|',
    },
    subscriptions: {
      source:         '^-------------------!',
    },
    output:           '-----x-----y------z-|',
    values: { x: [1, 2], y: [3, 4, 5], z: [6] },
  },
  {
    title: 'maxWeight keeps a batch under a limit',
    call: ({ source }) => source.pipe(batchCount(Infinity, { maxWeight: 8, weight: (x) => x })),
    inputs: {
      source:         '-5-2-4-4--9--1-|',
    },
    subscriptions: {
      source:         '^--------------!',
    },
    output:           '-----w-x--y----(z|)',
    values: { w: [5, 2], x: [4, 4], y: [9], z: [1] },
  },
  {
    title: 'maxIdle sends a batch at a pause',
    call: ({ source }) => source.pipe(batchCount(9, { maxIdle: 3 })),
    inputs: {
      source:         '-1-2-3-----4----|',
    },
    subscriptions: {
      source:         '^---------------!',
    },
    output:           '--------x-----y-|',
    values: { x: [1, 2, 3], y: [4] },
  },
  {
    title: 'flushOn ends the current batch',
    call: ({ source, flush }) => source.pipe(batchCount(9, { flushOn: flush })),
    inputs: {
      source:         '-1-2------3--|',
      flush:          '-----f--f|',
    },
    signals: ['flush'],
    subscriptions: {
      source:         '^------------!',
      flush:          '^--------!',
    },
    output:           '-----x-------(y|)',
    values: { x: [1, 2], y: [3] },
  },
  {
    title: 'splitBefore starts a new batch at a repeat',
    call: ({ source }) => source.pipe(batchCount(3, { splitBefore: (x, batch) => batch.includes(x) })),
    inputs: {
      source:         '-a-b-a-c-d-e-|',
    },
    subscriptions: {
      source:         '^------------!',
    },
    output:           '-----x---y---(z|)',
    values: { x: ['a', 'b'], y: ['a', 'c', 'd'], z: ['e'] },
  },
  {
    title: 'splitAfter ends a batch with a value',
    call: ({ source }) => source.pipe(batchCount(3, { splitAfter: (x) => x === 0 })),
    inputs: {
      source:         '-1-0--2-3-4--5-0-|',
    },
    subscriptions: {
      source:         '^----------------!',
    },
    output:           '---x------y----z-|',
    values: { x: [1, 0], y: [2, 3, 4], z: [5, 0] },
  },
  {
    title: 'Without flushOnComplete the remainder is dropped',
    call: ({ source }) => source.pipe(batchCount(3, { flushOnComplete: false })),
    inputs: {
      source:         '-1-2-3--4--|',
    },
    subscriptions: {
      source:         '^----------!',
    },
    output:           '-----x-----|',
    values: { x: [1, 2, 3] },
  },
  {
    title: 'And so it is before an error',
    call: ({ source }) => source.pipe(batchCount(3, { flushOnComplete: false })),
    inputs: {
      source:         '-1-2-3--4--#',
    },
    subscriptions: {
      source:         '^----------!',
    },
    output:           '-----x-----#',
    values: { x: [1, 2, 3] },
  },
  {
    title: 'flushOn may be made from a shared source',
    call: ({ source }) => source.pipe(connect((shared) => shared.pipe(batchCount(9, { flushOn: shared.pipe(filter((x) => x === 0)) })))),
    inputs: {
      source:         '-1-0---2-0--|',
    },
    subscriptions: {
      source:         '^-----------!',
    },
    output:           '---x-----y--|',
    values: { x: [1, 0], y: [2, 0] },
  },
  {
    title: 'maxBuffer limits a batch of any size',
    call: ({ source }) => source.pipe(batchCount(Infinity, { maxIdle: 3, maxBuffer: 2 })),
    inputs: {
      source:         '-1-2----3-4-5-|',
    },
    subscriptions: {
      source:         '^-----------!',
    },
    output:           '------x-----#',
    values: { x: [1, 2] },
    error: new BufferLimitError('batchCount', 2, 'the end of a batch'),
  },
] satisfies Scenario[];
