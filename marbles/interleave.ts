import { interleave, interleaveAll, interleaveWith } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'Results from two searches in turn',
    call: ({ searches$ }) => searches$.pipe(interleaveAll()),
    inputs: {
      searches$: '(SB|)',
      S:         '-a--b--c|',
      B:         '----------x---(y|)',
    },
    subscriptions: {
      searches$: '(^!)',
      S:         '^-------!',
      B:         '^-------------!',
    },
    output:      '-a--------(xb)(yc|)',
    values: { a: 'shop1', b: 'shop2', c: 'shop3', x: 'blog1', y: 'blog2' },
  },
  {
    title: 'Takes turns',
    call: ({ A, B }) => interleave([A, B]),
    inputs: {
      A:              '-abc----------|',
      B:              '----1---2---3-|',
    },
    subscriptions: {
      A:              '^-------------!',
      B:              '^-------------!',
    },
    output:           '-a--(1b)(2c)3-|',
  },
  {
    title: 'Skips an input that has completed',
    call: ({ A, B }) => A.pipe(interleaveWith([B])),
    inputs: {
      A:              '-a------|',
      B:              '--1-2-3-------|',
    },
    subscriptions: {
      A:              '^-------!',
      B:              '^-------------!',
    },
    output:           '-a1-----(23)--|',
  },
  {
    title: 'An error of an input ends it at once',
    call: ({ outer }) => outer.pipe(interleaveAll()),
    inputs: {
      outer:          'A-B--------|',
      A:              '-a-b-c----|',
      B:                '-----#',
    },
    subscriptions: {
      outer:          '^------!',
      A:              '^------!',
      B:              '--^----!',
    },
    output:           '-a-----#',
  },
  {
    title: 'So does an error of the outer stream',
    call: ({ outer }) => outer.pipe(interleaveAll()),
    inputs: {
      outer:          'A-B----#',
      A:              '-a-b------|',
      B:                '--1-------|',
    },
    subscriptions: {
      outer:          '^------!',
      A:              '^------!',
      B:              '--^----!',
    },
    output:           '-a--1--#',
  },
  {
    title: 'Unsubscribing releases the outer stream, every input and the timer',
    call: ({ outer }) => outer.pipe(interleaveAll({ maxWait: 5 })),
    inputs: {
      outer:          'A-B--------|',
      A:              '-a---b----|',
      B:                '-1------2|',
    },
    subscriptions: {
      outer:          '^------!',
      A:              '^------!',
      B:              '--^----!',
    },
    observed:         '^------!',
    output:           '-a-1',
  },
  {
    title: 'segmentSize takes several values a turn',
    call: ({ A, B }) => interleave([A, B], { segmentSize: 2 }),
    inputs: {
      A:              '-a---b-c------|',
      B:              '--1-------2---|',
    },
    subscriptions: {
      A:              '^-------------!',
      B:              '^-------------!',
    },
    output:           '-a---(b1)-(2c)|',
  },
  {
    title: 'stopOnShortest completes at the turn of an ended input',
    call: ({ A, B }) => interleave([A, B], { stopOnShortest: true }),
    inputs: {
      A:              '-a------b-c---|',
      B:              '---1-|',
    },
    subscriptions: {
      A:              '^-------!',
      B:              '^----!',
    },
    output:           '-a-1----(b|)',
  },
  {
    title: 'With maxWait a silent input loses its turn',
    call: ({ A, B }) => interleave([A, B], { maxWait: 3 }),
    inputs: {
      A:              '-a-b----c-------|',
      B:              '----------1-----|',
    },
    subscriptions: {
      A:              '^---------------!',
      B:              '^---------------!',
    },
    output:           '-a----b---(1c)--|',
  },
  {
    title: 'The second round waits for the outer stream',
    call: ({ outer }) => outer.pipe(interleaveAll()),
    inputs: {
      outer:          '-A--B-----|',
      A:              '-a-b|',
      B:              '-1-2|',
    },
    subscriptions: {
      outer:          '^---------!',
      A:              '-^---!',
      B:              '----^---!',
    },
    output:           '--a--1----(b2|)',
  },
  {
    title: 'With maxWait it does not wait for the outer stream',
    call: ({ outer }) => outer.pipe(interleaveAll({ maxWait: 2 })),
    inputs: {
      outer:          '-A------B------|',
      A:              '-a-b|',
      B:              '-1-2|',
    },
    subscriptions: {
      outer:          '^--------------!',
      A:              '-^---!',
      B:              '--------^---!',
    },
    output:           '--a---b--1---2-|',
  },
  {
    title: 'After maxIdle a silent input loses its turns until it emits',
    call: ({ A, B }) => interleave([A, B], { maxIdle: 4 }),
    inputs: {
      A:              '-a-b-----c-d---|',
      B:              '------------1--|',
    },
    subscriptions: {
      A:              '^--------------!',
      B:              '^--------------!',
    },
    output:           '-a-----b-c-d1--|',
  },
  {
    title: 'segmentSize may weight the inputs',
    call: ({ A, B }) => interleave([A, B], { segmentSize: [2, 1] }),
    inputs: {
      A:              '-a-b---c-d---|',
      B:              '--1--------2-|',
    },
    subscriptions: {
      A:              '^------------!',
      B:              '^------------!',
    },
    output:           '-a-(b1)c-d-2-|',
  },
  {
    title: 'A string is no input',
    call: ({ source }) => source.pipe(interleaveAll()),
    inputs: {
      source:         '--x--|',
    },
    subscriptions: {
      source:         '^-!',
    },
    output:           '--#',
    values: { x: 'ad' },
    error: new TypeError('interleaveAll: input 0 is the string "ad", which would be read letter by letter; wrap it in an array'),
  },
] satisfies Scenario[];
