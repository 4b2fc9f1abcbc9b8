import { batchByTime, OutOfOrderError } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

const batch = (start: number, end: number, ...values: number[]) => ({ key: undefined, start, end, values });

const clicks = {
  a: { page: '/', time: 10_000 },
  b: { page: '/cart', time: 61_000 },
  c: { page: '/', time: 59_000 },
};

// prettier-ignore
export default [
  {
    title: 'Counts per minute',
    call: ({ clicks }) => clicks.pipe(batchByTime((click) => click.time, { duration: 60_000, key: (click) => click.page, lag: 5000 })),
    inputs: {
      clicks:         '-a----b----c----|',
    },
    subscriptions: {
      clicks:         '^---------------!',
    },
    output:           '----------------(xy|)',
    values: {
      ...clicks,
      x: { key: '/', start: 0, end: 60_000, values: [clicks.a, clicks.c] },
      y: { key: '/cart', start: 60_000, end: 120_000, values: [clicks.b] },
    },
  },
  {
    title: 'A batch ends when a later time arrives',
    call: ({ source }) => source.pipe(batchByTime((t) => t, { duration: 4 })),
    inputs: {
      source:         '-1--3--5----9--|',
    },
    subscriptions: {
      source:         '^--------------!',
    },
    output:           '-------x----y--(z|)',
    values: { x: batch(0, 4, 1, 3), y: batch(4, 8, 5), z: batch(8, 12, 9) },
  },
  {
    title: 'Each key has batches of its own',
    call: ({ source }) => source.pipe(batchByTime((t) => t, { duration: 4, key: (t) => t % 2 })),
    inputs: {
      source:         '-1-2-3-5------|',
    },
    subscriptions: {
      source:         '^-------------!',
    },
    output:           '-------(xy)---(z|)',
    values: { x: { ...batch(0, 4, 1, 3), key: 1 }, y: { ...batch(0, 4, 2), key: 0 }, z: { ...batch(4, 8, 5), key: 1 } },
  },
  {
    title: 'lag waits for values that are out of order',
    call: ({ source }) => source.pipe(batchByTime((t) => t, { duration: 4, lag: 2 })),
    inputs: {
      source:         '-1--5--3--6-----|',
    },
    subscriptions: {
      source:         '^---------------!',
    },
    output:           '----------x-----(y|)',
    values: { x: batch(0, 4, 1, 3), y: batch(4, 8, 5, 6) },
  },
  {
    title: 'A late value is an error',
    call: ({ source }) => source.pipe(batchByTime((t) => t, { duration: 4 })),
    inputs: {
      source:         '-1--5------3--|',
    },
    subscriptions: {
      source:         '^----------!',
    },
    error: new OutOfOrderError('batchByTime', 0, 3, 5, 'raise lag, or set outOfOrder', 'the time 3 is late, since only times from 5 on were still allowed'),
    late: [3],
    output:           '----x------#',
    values: { x: batch(0, 4, 1) },
  },
  {
    title: 'acceptWhileOpen takes a value whose batch is open',
    call: ({ source }) => source.pipe(batchByTime((t) => t, { duration: 4, acceptWhileOpen: true, outOfOrder: 'drop' })),
    inputs: {
      source:         '-3--1---5--2--|',
    },
    subscriptions: {
      source:         '^-------------!',
    },
    late: [2],
    output:           '--------x-----(y|)',
    values: { x: batch(0, 4, 1, 3), y: batch(4, 8, 5) },
  },
  {
    title: 'period gives the bounds, and flushOnComplete drops the open batch',
    call: ({ source }) => source.pipe(batchByTime((t) => t, { period: (t) => (t < 3 ? [0, 3] : [3, 9]), flushOnComplete: false })),
    inputs: {
      source:         '-1--2--5--8--|',
    },
    subscriptions: {
      source:         '^------------!',
    },
    output:           '-------x-----|',
    values: { x: batch(0, 3, 1, 2) },
  },
  {
    title: 'With a smaller step the batches overlap',
    call: ({ source }) => source.pipe(batchByTime((t) => t, { duration: 4, step: 2 })),
    inputs: {
      source:         '-1---3----5---|',
    },
    subscriptions: {
      source:         '^-------------!',
    },
    output:           '-----w----x---(yz|)',
    values: { w: batch(-2, 2, 1), x: batch(0, 4, 1, 3), y: batch(2, 6, 3, 5), z: batch(4, 8, 5) },
  },
  {
    title: 'A session ends at a gap',
    call: ({ source }) => source.pipe(batchByTime((t) => t, { gap: 3 })),
    inputs: {
      source:         '-1-3-5---8-9----|',
    },
    subscriptions: {
      source:         '^---------------!',
    },
    output:           '---------x------(y|)',
    values: { x: batch(1, 8, 1, 3, 5), y: batch(8, 12, 8, 9) },
  },
  {
    title: 'With maxIdle time runs on in a silence',
    call: ({ source }) => source.pipe(batchByTime((t) => t, { duration: 8, maxIdle: 2 })),
    inputs: {
      source:         '-1-3-----------',
    },
    subscriptions: {
      source:         '^',
    },
    output:           '--------x',
    values: { x: batch(0, 8, 1, 3) },
  },
  {
    title: 'An error drops the unfinished batch',
    call: ({ source }) => source.pipe(batchByTime((t) => t, { duration: 4 })),
    inputs: {
      source:         '-1--5----#',
    },
    subscriptions: {
      source:         '^--------!',
    },
    output:           '----x----#',
    values: { x: batch(0, 4, 1) },
  },
  {
    title: 'Unsubscribing releases the source and the timer',
    call: ({ source }) => source.pipe(batchByTime((t) => t, { duration: 4, maxIdle: 2 })),
    inputs: {
      source:         '-1--5-------9|',
    },
    subscriptions: {
      source:         '^-----!',
    },
    observed:         '^-----!',
    output:           '----x',
    values: { x: batch(0, 4, 1) },
  },
] satisfies Scenario[];
