import { splitLines } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'Lines do not depend on the chunks',
    call: ({ source }) => source.pipe(splitLines()),
    inputs: {
      source:         '-a--b--c--d--|',
    },
    subscriptions: {
      source:         '^------------!',
    },
    output:           '----x--y-----(z|)',
    values: { a: 'on', b: 'e\ntw', c: 'o\r', d: '\nend', x: 'one', y: 'two', z: 'end' },
  },
  {
    title: 'tooLong can cut a line short',
    call: ({ source }) => source.pipe(splitLines({ maxLength: 2, tooLong: 'truncate' })),
    inputs: {
      source:         '-a-b-c-n-d-n-|',
    },
    subscriptions: {
      source:         '^------------!',
    },
    output:           '-------x---d-|',
    values: { n: '\n', x: 'ab' },
  },
] satisfies Scenario[];
