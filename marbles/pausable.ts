import { orderedMap, pausable } from 'more-rxjs';
import { EMPTY, switchMap } from 'rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'A client is not asked while the consumer is full',
    call: ({ client }, { write }) => pausable((subscriber, paused$) => paused$.pipe(switchMap((paused) => (paused ? EMPTY : client))).subscribe(subscriber)).pipe(orderedMap(write)),
    inputs: {
      client:         '--a-b',
    },
    subscriptions: {
      client: [
                      '^-!',
                      '------^-!',
                      '------------^!',
      ],
    },
    observed:         '^------------!',
    writes: [4],
    full: [
                      '--^---!',
                      '--------^---!',
    ],
    busy: [
                      '--^---!',
                      '--------^---!',
    ],
    output:           '------a-----a',
  },
] satisfies Scenario[];
