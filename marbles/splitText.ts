import { splitText } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'A separator may span chunks',
    call: ({ source }) => source.pipe(splitText('::')),
    inputs: {
      source:         '-a--b--c--|',
    },
    subscriptions: {
      source:         '^---------!',
    },
    output:           '----x--y--(z|)',
    values: { a: 'red:', b: ':bl', c: 'ue::', x: 'red', y: 'blue', z: '' },
  },
] satisfies Scenario[];
