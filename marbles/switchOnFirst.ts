import { switchOnFirst } from 'more-rxjs';
import { forkJoin, filter, max, min } from 'rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'The first value decides',
    call: ({ source }) => source.pipe(switchOnFirst((first, all$) => all$.pipe(filter((x) => x >= first)))),
    inputs: {
      source:         '--5-2--8-|',
    },
    subscriptions: {
      source:         '^--------!',
    },
    output:           '--5----8-|',
  },
  {
    title: 'An empty source just completes',
    call: ({ source }) => source.pipe(switchOnFirst((first, all$) => all$)),
    inputs: {
      source:         '-----|',
    },
    subscriptions: {
      source:         '^----!',
    },
    output:           '-----|',
  },
  {
    title: 'All who subscribe at once get every value',
    call: ({ source }) => source.pipe(switchOnFirst((_, all$) => forkJoin([all$.pipe(max()), all$.pipe(min())]))),
    inputs: {
      source:         '-1-3-2-|',
    },
    subscriptions: {
      source:         '^------!',
    },
    output:           '-------(x|)',
    values: { x: [3, 1] },
  },
] satisfies Scenario[];
