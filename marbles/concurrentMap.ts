import { concurrentMap, pull } from 'more-rxjs';
import { concat, ignoreElements, throwError } from 'rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'A slow call idles no other worker',
    call: (_, { write }) => pull([1, 2, 3, 4]).pipe(concurrentMap(write, { concurrency: 2 })),
    inputs: {},
    subscriptions: {},
    full: [
                      '^--------!',
    ],
    busy: [
                      '^-----------!',
                      '^--!',
                      '---^--!',
                      '------^--!',
    ],
    output:           '---2--3--4--(1|)',
    writes: [12, 3],
  },
  {
    title: 'Values with one key run one after another',
    call: ({ source }, { write }) => source.pipe(concurrentMap(write, { concurrency: 4, key: (x) => Number(x) % 2 })),
    inputs: {
      source:         '-1-3-2-4-|',
    },
    subscriptions: {
      source:         '^--------!',
    },
    busy: [
                      '-^-----------!',
                      '-----^--!',
                      '--------^--!',
                      '-------------^--!',
    ],
    output:           '--------2--4-1--(3|)',
    writes: [12, 3],
  },
  {
    title: 'rate allows two calls in any eight milliseconds',
    call: ({ source }, { write }) => source.pipe(concurrentMap(write, { rate: { count: 2, per: 8 } })),
    inputs: {
      source:         '-1--2-3-4-|',
    },
    subscriptions: {
      source:         '^---------!',
    },
    full: [
                      '------^-----!',
    ],
    busy: [
                      '-^-!',
                      '----^-!',
                      '---------^-!',
                      '------------^-!',
    ],
    output:           '---1--2----3--(4|)',
    writes: [2],
  },
  {
    title: 'With finishOnError the calls under way finish first',
    call: ({ source }, { write }) => {
      const failing = concat(write(2).pipe(ignoreElements()), throwError(() => 'error'));
      const results = source.pipe(concurrentMap((x) => (x === 2 ? failing : write(x)), { concurrency: 4, finishOnError: true }));
      return results;
    },
    inputs: {
      source:         '-1-2----3---|',
    },
    subscriptions: {
      source:         '^-----!',
    },
    busy: [
                      '-^--------!',
                      '---^--!',
    ],
    output:           '----------(1#)',
    writes: [9, 3],
  },
  {
    title: 'With prefetch it is full only when a value waits',
    call: ({ source }, { write }) => pull(source).pipe(concurrentMap(write, { concurrency: 2, prefetch: 1 })),
    inputs: {
      source:         '-1-2-3-|',
    },
    subscriptions: {
      source:         '^------!',
    },
    full: [
                      '-----^---!',
    ],
    busy: [
                      '-^-------!',
                      '---^-------!',
                      '---------^-------!',
    ],
    output:           '---------1-2-----(3|)',
    writes: [8],
  },
  {
    title: 'With a weight some calls cost more of the rate',
    call: ({ source }, { write }) => source.pipe(concurrentMap(write, { rate: { count: 5, per: 6, weight: (x) => x } })),
    inputs: {
      source:         '-2-3-4-1|',
    },
    subscriptions: {
      source:         '^-------!',
    },
    full: [
                      '-----^---!',
    ],
    busy: [
                      '-^!',
                      '---^!',
                      '---------^!',
                      '---------^!',
    ],
    output:           '--2-3-----(41|)',
  },
] satisfies Scenario[];
