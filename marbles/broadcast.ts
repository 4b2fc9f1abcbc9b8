import { broadcast, orderedMap, pull } from 'more-rxjs';
import { merge } from 'rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'The fast branch keeps pace with the slow one',
    call: (_, { write }) => pull([1, 2, 3]).pipe(broadcast((x$) => merge(x$, x$.pipe(orderedMap(write))))),
    inputs: {},
    subscriptions: {},
    writes: [5],
    full: [
                      '^--------------!',
    ],
    busy: [
                      '^----!',
                      '-----^----!',
                      '----------^----!',
    ],
    output:           '1----(12)-(23)-(3|)',
  },
  {
    title: 'All branches share one subscription',
    call: ({ source }) => source.pipe(broadcast((x$) => merge(x$, x$))),
    inputs: {
      source:         '-1----2----#',
    },
    subscriptions: {
      source:         '^----------!',
    },
    output:           '-(11)-(22)-#',
  },
] satisfies Scenario[];
