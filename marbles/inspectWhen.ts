import { inspectWhen, orderedMap, pull } from 'more-rxjs';
import { Subject } from 'rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'Each look tells how many values wait in pull',
    call: ({ source, look }, { write }) => {
      const waiting = new Subject<number>();
      const output = pull(source).pipe(orderedMap(write), inspectWhen(look, ([row]) => waiting.next(row.buffered)));
      return { output, waiting };
    },
    inputs: {
      source:         '-abc----------|',
      look:           '----x--x---x',
    },
    signals: ['look'],
    subscriptions: {
      source:         '^-------------!',
      look:           '^-------------!',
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
    output: {
      output:         '-----a---b---c|',
      waiting:        '----2--1---0',
    },
  },
] satisfies Scenario[];
