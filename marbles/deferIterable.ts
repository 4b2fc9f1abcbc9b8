import { deferIterable, pull, toAsyncIterable } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'After a failure it opens again, and tells the last value',
    call: ({ A, B }) => pull(deferIterable(({ last }) => toAsyncIterable(last ? B : A), { retry: { delay: 3 } })),
    inputs: {
      A:              '-1-2-#',
      B:                      '-3-4-|',
    },
    subscriptions: {
      A:              '^----!',
      B:              '--------^----!',
    },
    output:           '-1-2-----3-4-|',
  },
  {
    title: 'It gives up after count retries in a row',
    call: ({ source }) => pull(deferIterable(() => toAsyncIterable(source), { retry: { count: 1, delay: 3 } })),
    inputs: {
      source:         '---#',
    },
    subscriptions: {
      source: [
                      '^--!',
                      '------^--!',
      ],
    },
    output:           '---------#',
  },
  {
    title: 'Unsubscribing cancels the next try',
    call: ({ source }) => pull(deferIterable(() => toAsyncIterable(source), { retry: { delay: 5 } })),
    inputs: {
      source:         '-1-#',
    },
    subscriptions: {
      source:         '^--!',
    },
    observed:         '^-----!',
    output:           '-1',
  },
] satisfies Scenario[];
