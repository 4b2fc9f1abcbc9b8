import { mergeSorted, mergeSortedAll, mergeSortedBy, OutOfOrderError, pauseWhile, pull } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'Feeds by timestamp',
    call: ({ shop$, billing$ }) => shop$.pipe(mergeSortedBy((event) => event.time, [billing$])),
    inputs: {
      shop$:    '-a---c-------|',
      billing$: '---------b---|',
    },
    subscriptions: {
      shop$:    '^------------!',
      billing$: '^------------!',
    },
    output:     '---------(ab)(c|)',
    values: { a: { time: 1, text: 'placed' }, b: { time: 2, text: 'paid' }, c: { time: 3, text: 'sent' } },
  },
  {
    title: 'Emits a value once no smaller one can come',
    call: ({ A, B }) => mergeSorted([A, B], (x) => x),
    inputs: {
      A:              '-1--4-------6---|',
      B:              '---2---3-5----7-|',
    },
    subscriptions: {
      A:              '^---------------!',
      B:              '^---------------!',
    },
    output:           '---12--3-4--5-6-(7|)',
  },
  {
    title: 'A completed input is not waited for',
    call: ({ A, B }) => A.pipe(mergeSortedBy((x) => x, [B])),
    inputs: {
      A:              '-2-3-4-------5-|',
      B:              '--1-----|',
    },
    subscriptions: {
      A:              '^--------------!',
      B:              '^-------!',
    },
    output:           '--1-----(234)5-|',
  },
  {
    title: 'An error ends it at once',
    call: ({ A, B }) => A.pipe(mergeSortedBy((x) => x, [B])),
    inputs: {
      A:              '-1-3-5-----|',
      B:              '----2----#',
    },
    subscriptions: {
      A:              '^--------!',
      B:              '^--------!',
    },
    output:           '----(12)-#',
  },
  {
    title: 'Unsubscribing releases every input and the timer',
    call: ({ A, B }) => A.pipe(mergeSortedBy((x) => x, [B], { maxIdle: 4 })),
    inputs: {
      A:              '-1---3-----|',
      B:              '---2-----4-|',
    },
    subscriptions: {
      A:              '^------!',
      B:              '^------!',
    },
    observed:         '^------!',
    output:           '---1-2',
  },
  {
    title: 'With maxWait a silent input is not waited for',
    call: ({ A, B }) => A.pipe(mergeSortedBy((x) => x, [B], { maxWait: 4 })),
    inputs: {
      A:              '-1-3-------5-----|',
      B:              '---------2---4---|',
    },
    subscriptions: {
      A:              '^----------------!',
      B:              '^----------------!',
    },
    output:           '-----1-3---2-4-5-|',
    late: [2],
  },
  {
    title: 'A value out of order is an error',
    call: ({ A, B }) => mergeSorted([A, B], (x) => x),
    inputs: {
      A:              '-1-5---2---|',
      B:              '--6--------|',
    },
    subscriptions: {
      A:              '^------!',
      B:              '^------!',
    },
    output:           '--15---#',
    error: new OutOfOrderError('mergeSorted', 0, 2, 5),
    late: [2],
  },
  {
    title: 'outOfOrder can drop late values',
    call: ({ A, B }) => mergeSorted([A, B], (x) => x, { maxWait: 3, outOfOrder: 'drop' }),
    inputs: {
      A:              '-3-------5-----|',
      B:              '-------2---4---|',
    },
    subscriptions: {
      A:              '^--------------!',
      B:              '^--------------!',
    },
    output:           '----3------45--|',
    late: [2],
  },
  {
    title: 'descending reverses the order',
    call: ({ A, B }) => mergeSorted([A, B], (x) => x, { descending: true }),
    inputs: {
      A:              '-9---5----|',
      B:              '---7----|',
    },
    subscriptions: {
      A:              '^---------!',
      B:              '^-------!',
    },
    output:           '---9-7--5-|',
  },
  {
    title: 'Starts when the outer stream has completed',
    call: ({ outer }) => outer.pipe(mergeSortedAll((x) => x)),
    inputs: {
      outer:          '-A-B----|',
      A:              '-1-3|',
      B:              '-2--------4---|',
    },
    subscriptions: {
      outer:          '^-------!',
      A:              '-^---!',
      B:              '---^-------------!',
    },
    output:           '--------(12)-(34)|',
  },
  {
    title: 'After maxIdle a silent input is skipped until it emits',
    call: ({ A, B }) => A.pipe(mergeSortedBy((x) => x, [B], { maxIdle: 4 })),
    inputs: {
      A:              '-1-2------3----6--|',
      B:              '------------5-----|',
    },
    subscriptions: {
      A:              '^-----------------!',
      B:              '^-----------------!',
    },
    output:           '-----(12)-3----5--(6|)',
  },
  {
    title: 'With a pulled input the merge can be paused',
    call: ({ A, B }, { paused$ }) => mergeSorted([pull(A), B], (x) => x).pipe(pauseWhile(paused$)),
    inputs: {
      A:              '-1---3-------|',
      B:              '--2---4----5-|',
    },
    subscriptions: {
      A:              '^------------!',
      B:              '^------------!',
    },
    paused:           '---^-----!',
    output:           '--1------(23)(45|)',
  },
  {
    title: 'With a time limit a late value passes and an unsorted one fails',
    call: ({ A, B }) => mergeSorted([A, B], (x) => x, { maxIdle: 3 }),
    inputs: {
      A:              '-5-----------|',
      B:              '------3----1-|',
    },
    subscriptions: {
      A:              '^----------!',
      B:              '^----------!',
    },
    output:           '----5----3-#',
    error: new OutOfOrderError('mergeSorted', 1, 1, 3, 'sort that input by the same key, or set outOfOrder; its first two keys run the other way, so check descending'),
    late: [3, 1],
  },
] satisfies Scenario[];
