import { splitWhen } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'A journal in transactions',
    call: ({ journal$ }) => journal$.pipe(splitWhen((entry) => entry === 'COMMIT', { flushOnComplete: false })),
    inputs: {
      journal$: '-a--b--s--c--s--a-|',
    },
    subscriptions: {
      journal$: '^-----------------!',
    },
    output:     '-------x-----y----|',
    values: { a: 'debit', b: 'credit', c: 'fee', s: 'COMMIT', x: ['debit', 'credit'], y: ['fee'] },
  },
  {
    title: 'Cuts at each separator',
    call: ({ source }) => source.pipe(splitWhen((x) => x === 0)),
    inputs: {
      source:         '-1-2-0-3-0-4-5-|',
    },
    subscriptions: {
      source:         '^--------------!',
    },
    output:           '-----x---y-----(z|)',
    values: { x: [1, 2], y: [3], z: [4, 5] },
  },
  {
    title: 'Completion closes the last group, even an empty one',
    call: ({ source }) => source.pipe(splitWhen((x) => x === 0)),
    inputs: {
      source:         '-1-0--0--|',
    },
    subscriptions: {
      source:         '^--------!',
    },
    output:           '---x--e--(e|)',
    values: { x: [1], e: [] },
  },
  {
    title: 'An error drops the unfinished group',
    call: ({ source }) => source.pipe(splitWhen((x) => x === 0)),
    inputs: {
      source:         '-1-0-2-3-#',
    },
    subscriptions: {
      source:         '^--------!',
    },
    output:           '---x-----#',
    values: { x: [1] },
  },
  {
    title: 'flushOnError emits the unfinished group',
    call: ({ source }) => source.pipe(splitWhen((x) => x === 0, { flushOnError: true })),
    inputs: {
      source:         '-1-0-2-3-#',
    },
    subscriptions: {
      source:         '^--------!',
    },
    output:           '---x-----(y#)',
    values: { x: [1], y: [2, 3] },
  },
  {
    title: 'Unsubscribing releases the source and the timer',
    call: ({ source }) => source.pipe(splitWhen((x) => x === 0, { maxIdle: 4 })),
    inputs: {
      source:         '-1-0-2--0-|',
    },
    subscriptions: {
      source:         '^------!',
    },
    observed:         '^------!',
    output:           '---x',
    values: { x: [1] },
  },
  {
    title: 'The separator ends its group',
    call: ({ source }) => source.pipe(splitWhen((x) => x === 0, { separator: 'end' })),
    inputs: {
      source:         '-1-0-2-0-|',
    },
    subscriptions: {
      source:         '^--------!',
    },
    output:           '---x---y-|',
    values: { x: [1, 0], y: [2, 0] },
  },
  {
    title: 'The separator starts the next group',
    call: ({ source }) => source.pipe(splitWhen((x) => x === 0, { separator: 'start' })),
    inputs: {
      source:         '-0-1-0-2-|',
    },
    subscriptions: {
      source:         '^--------!',
    },
    output:           '-----x---(y|)',
    values: { x: [0, 1], y: [0, 2] },
  },
  {
    title: 'keepEmpty leaves out empty groups',
    call: ({ source }) => source.pipe(splitWhen((x) => x === 0, { keepEmpty: false })),
    inputs: {
      source:         '-0-1-0-0-2-0-|',
    },
    subscriptions: {
      source:         '^------------!',
    },
    output:           '-----x-----y-|',
    values: { x: [1], y: [2] },
  },
  {
    title: 'After maxSplits the rest is one group',
    call: ({ source }) => source.pipe(splitWhen((x) => x === 0, { maxSplits: 1 })),
    inputs: {
      source:         '-1-0-2-0-3-|',
    },
    subscriptions: {
      source:         '^----------!',
    },
    output:           '---x-------(y|)',
    values: { x: [1], y: [2, 0, 3] },
  },
  {
    title: 'After maxIdle the last group is emitted',
    call: ({ source }) => source.pipe(splitWhen((x) => x === 0, { maxIdle: 3 })),
    inputs: {
      source:         '-1-0-2-3-----0-4-|',
    },
    subscriptions: {
      source:         '^----------------!',
    },
    output:           '---x------y------(z|)',
    values: { x: [1], y: [2, 3], z: [4] },
  },
  {
    title: 'A promise from the predicate is an error',
    call: ({ source }) => source.pipe(splitWhen((x) => Promise.resolve(x === 0))),
    inputs: {
      source:         '--1-0-2-|',
    },
    subscriptions: {
      source:         '^-!',
    },
    output:           '--#',
    error: new TypeError('splitWhen: predicate must be synchronous, but returned a promise; do the async part first, in orderedMap'),
  },
] satisfies Scenario[];
