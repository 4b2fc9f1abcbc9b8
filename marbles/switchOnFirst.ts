import { switchOnFirst } from 'more-rxjs';
import { filter } from 'rxjs';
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
] satisfies Scenario[];
