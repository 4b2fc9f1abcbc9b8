import { defaultIfEmptyFactory } from 'more-rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'An empty source gives the default',
    call: ({ source }) => source.pipe(defaultIfEmptyFactory(() => 'none')),
    inputs: {
      source:         '------|',
    },
    subscriptions: {
      source:         '^-----!',
    },
    output:           '------(x|)',
    values: { x: 'none' },
  },
  {
    title: 'A source with a value just completes',
    call: ({ source }) => source.pipe(defaultIfEmptyFactory(() => 'none')),
    inputs: {
      source:         '--a---|',
    },
    subscriptions: {
      source:         '^-----!',
    },
    output:           '--a---|',
  },
] satisfies Scenario[];
