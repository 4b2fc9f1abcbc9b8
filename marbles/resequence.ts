import { OutOfOrderError, pauseWhile, pull, resequence, SequenceGapError } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'Early numbers wait and repeats are dropped',
    call: ({ source }) => source.pipe(resequence((x) => x)),
    inputs: {
      source:         '-1-3-2----2-3-4-|',
    },
    subscriptions: {
      source:         '^---------------!',
    },
    output:           '-1---(23)-----4-|',
  },
  {
    title: 'After maxWait the gap is given up',
    call: ({ source }) => source.pipe(resequence((x) => x, { maxWait: 4, onGap: () => {} })),
    inputs: {
      source:         '-1-3-4-----2-5-|',
    },
    subscriptions: {
      source:         '^--------------!',
    },
    output:           '-1-----(34)--5-|',
  },
  {
    title: 'Without onGap a gap is an error',
    call: ({ source }) => source.pipe(resequence((x) => x)),
    inputs: {
      source:         '-1-4--|',
    },
    subscriptions: {
      source:         '^-----!',
    },
    output:           '-1----#',
    error: new SequenceGapError('resequence', 2, 3),
  },
  {
    title: 'Without start a number below the first is an error',
    call: ({ source }) => source.pipe(resequence((x) => x)),
    inputs: {
      source:         '-2--3--1--|',
    },
    subscriptions: {
      source:         '^------!',
    },
    error: new OutOfOrderError('resequence', 0, 1, 2, 'set start, or onDrop', 'number 1 is below 2, the first to arrive'),
    late: [1],
    output:           '-2--3--#',
  },
  {
    title: 'With modulo the numbers wrap',
    call: ({ source }) => source.pipe(resequence((x) => x, { modulo: 8 })),
    inputs: {
      source:         '-6-0-7----1-|',
    },
    subscriptions: {
      source:         '^-----------!',
    },
    output:           '-6---(70)-1-|',
  },
  {
    title: 'maxWait stands still while its source is paused',
    call: ({ source }, { paused$ }) => pull(source).pipe(resequence((x) => x, { maxWait: 4, onGap: () => {} }), pauseWhile(paused$)),
    inputs: {
      source:         '-1-3------------|',
    },
    subscriptions: {
      source:         '^---------------!',
    },
    paused:           '-----^-----!',
    output:           '-1-----------3--|',
  },
] satisfies Scenario[];
