import { startWithHistory } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'The history, and then what came meanwhile',
    call: ({ socket$, history$ }) => socket$.pipe(startWithHistory(history$, { key: ({ id }) => id })),
    inputs: {
      history$: '------(123|)',
      socket$:  '--r-4--------5-|',
    },
    subscriptions: {
      history$: '^-----!',
      socket$:  '^--------------!',
    },
    output:     '------(1234)-5-|',
    values: { 1: { id: 1 }, 2: { id: 2 }, 3: { id: 3 }, r: { id: 3 }, 4: { id: 4 }, 5: { id: 5 } },
  },
  {
    title: 'It completes when both have',
    call: ({ source, history }) => source.pipe(startWithHistory(history)),
    inputs: {
      history:        '--1----|',
      source:         '-2--|',
    },
    subscriptions: {
      history:        '^------!',
      source:         '^---!',
    },
    output:           '--1----(2|)',
  },
  {
    title: 'An error drops the buffer',
    call: ({ source, history }) => source.pipe(startWithHistory(history)),
    inputs: {
      history:        '--1--#',
      source:         '-2------|',
    },
    subscriptions: {
      history:        '^----!',
      source:         '^----!',
    },
    output:           '--1--#',
  },
  {
    title: 'Unsubscribing releases both',
    call: ({ source, history }) => source.pipe(startWithHistory(history)),
    inputs: {
      history:        '--1----|',
      source:         '-2------|',
    },
    subscriptions: {
      history:        '^----!',
      source:         '^----!',
    },
    observed:         '^----!',
    output:           '--1',
  },
] satisfies Scenario[];
