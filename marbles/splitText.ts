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
  {
    title: 'Without flushOnComplete a piece that is cut off is dropped',
    call: ({ port$ }) => port$.pipe(splitText(';', { flushOnComplete: false })),
    inputs: {
      port$:          '-a--b--c--|',
    },
    subscriptions: {
      port$:          '^---------!',
    },
    output:           '-x--y-----|',
    values: { a: '21,40;', b: '22,41;', c: '24,4', x: '21,40', y: '22,41' },
  },
] satisfies Scenario[];
