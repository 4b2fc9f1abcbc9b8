import { orderedMap, pauseWhile, pull } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'Nothing passes during a pause, and nothing is lost',
    call: ({ source }, { paused$ }) => source.pipe(pauseWhile(paused$)),
    inputs: {
      source:         '-1--2-3-----4|',
    },
    subscriptions: {
      source:         '^------------!',
    },
    paused:           '---^----!',
    output:           '-1------(23)4|',
  },
  {
    title: 'Above a consumer it keeps further jobs from starting',
    call: (_, { paused$, write }) => pull([1, 2, 3]).pipe(pauseWhile(paused$), orderedMap(write)),
    inputs: {},
    subscriptions: {},
    writes: [4],
    paused:           '--^------!',
    full: [
                      '^---!',
                      '---------^-------!',
    ],
    busy: [
                      '^---!',
                      '---------^---!',
                      '-------------^---!',
    ],
    output:           '----1--------2---(3|)',
  },
  {
    title: 'An error waits behind the values',
    call: ({ source }, { paused$ }) => source.pipe(pauseWhile(paused$)),
    inputs: {
      source:         '-1--2-#',
    },
    subscriptions: {
      source:         '^-----!',
    },
    paused:           '---^-----!',
    output:           '-1-------(2#)',
  },
] satisfies Scenario[];
