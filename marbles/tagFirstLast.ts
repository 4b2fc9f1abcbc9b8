import { tagFirstLast } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'Emits a value when the next one or the end comes',
    call: ({ source }) => source.pipe(tagFirstLast()),
    inputs: {
      source:         '-a--b--c--|',
    },
    subscriptions: {
      source:         '^---------!',
    },
    output:           '----x--y--(z|)',
    values: {
      x: { value: 'a', index: 0, isFirst: true, isLast: false },
      y: { value: 'b', index: 1, isFirst: false, isLast: false },
      z: { value: 'c', index: 2, isFirst: false, isLast: true },
    },
  },
  {
    title: 'Before an error it is not the last',
    call: ({ source }) => source.pipe(tagFirstLast()),
    inputs: {
      source:         '-a---#',
    },
    subscriptions: {
      source:         '^----!',
    },
    output:           '-----(x#)',
    values: { x: { value: 'a', index: 0, isFirst: true, isLast: false } },
  },
] satisfies Scenario[];
