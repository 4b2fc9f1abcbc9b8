import { switchOnFirst } from 'more-rxjs';
import { map } from 'rxjs';
import type { Scenario } from '../diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'The first value decides',
    call: ({ source }) => source.pipe(switchOnFirst((first, all$) => all$.pipe(map((x) => x - first)))),
    inputs: {
      source:         '--3-4--8-|',
    },
    subscriptions: {
      source:         '^--------!',
    },
    output:           '--0-1--5-|',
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
