import { orderedMap, pauseWhile, pull } from 'more-rxjs';
import { TimeoutError } from 'rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'It waits while the consumer is full',
    call: ({ source }, { write }) => pull(source).pipe(orderedMap(write)),
    inputs: {
      source:         '-12-3------------|',
    },
    subscriptions: {
      source:         '^----------------!',
    },
    writes: [4],
    full: [
                      '-^-----------!',
    ],
    busy: [
                      '-^---!',
                      '-----^---!',
                      '---------^---!',
    ],
    output:           '-----1---2---3---|',
  },
  {
    title: 'An error waits behind the values',
    call: ({ source }, { paused$ }) => pull(source).pipe(pauseWhile(paused$)),
    inputs: {
      source:         '-1--2--#',
    },
    subscriptions: {
      source:         '^------!',
    },
    paused:           '---^-----!',
    output:           '-1-------(2#)',
  },
  {
    title: 'Unsubscribing releases the input',
    call: ({ source }, { paused$ }) => pull(source).pipe(pauseWhile(paused$)),
    inputs: {
      source:         '-1--2----3|',
    },
    subscriptions: {
      source:         '^-----!',
    },
    paused:           '---^----!',
    observed:         '^-----!',
    output:           '-1',
  },
  {
    title: 'The timeout stands still during a pause',
    call: ({ source }, { paused$ }) => pull(source, { timeout: 4 }).pipe(pauseWhile(paused$)),
    inputs: {
      source:         '-1-------------2|',
    },
    subscriptions: {
      source:         '^---------!',
    },
    paused:           '--^----!',
    error: new TimeoutError(),
    output:           '-1--------#',
  },
] satisfies Scenario[];
