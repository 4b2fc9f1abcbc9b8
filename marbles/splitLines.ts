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
] satisfies Scenario[];
