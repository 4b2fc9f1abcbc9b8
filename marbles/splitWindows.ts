import { splitWindows } from 'more-rxjs';
import { concat, concatMap, concatWith, forkJoin, ignoreElements, max, min, take, timer } from 'rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'Each group is a stream',
    call: ({ source }) => source.pipe(splitWindows((x) => x === 0)),
    inputs: {
      source:         '-1-2-0-3-0-0-4-|',
    },
    subscriptions: {
      source:         '^--------------!',
    },
    output:           '-w-----x---y-z-|',
    inner: {
      w:              '1-2-|',
      x:              '3-|',
      y:              '|',
      z:              '4-|',
    },
  },
  {
    title: 'A window keeps its values for a slow subscriber',
    call: ({ source }) => source.pipe(splitWindows((x) => x === 0), concatMap((w) => w.pipe(concatWith(timer(6).pipe(ignoreElements()))))),
    inputs: {
      source:         '-1-0-2-3-------|',
    },
    subscriptions: {
      source:         '^--------------!',
    },
    output:           '-1-------(23)--------|',
  },
  {
    title: 'An error reaches the open window after its values',
    call: ({ source }) => source.pipe(splitWindows((x) => x === 0)),
    inputs: {
      source:         '-1-0-2-3-#',
    },
    subscriptions: {
      source:         '^--------!',
    },
    output:           '-x---y---#',
    inner: {
      x:              '1-|',
      y:              '2-3-#',
    },
  },
  {
    title: 'The current window keeps the source subscribed',
    call: ({ source }) => source.pipe(splitWindows((x) => x === 0), take(1)),
    inputs: {
      source:         '-1---2-0-3-|',
    },
    subscriptions: {
      source:         '^------!',
    },
    output:           '-(x|)',
    inner: {
      x:              '1---2-|',
    },
  },
  {
    title: 'All who subscribe at once get every value',
    call: ({ source }) => source.pipe(splitWindows((x) => x === 0), concatMap((w) => forkJoin([w.pipe(min()), w.pipe(max())]))),
    inputs: {
      source:         '-3-4-0---5-|',
    },
    subscriptions: {
      source:         '^----------!',
    },
    output:           '-----x-----(y|)',
    values: { x: [3, 4], y: [5, 5] },
  },
  {
    title: 'A subscriber that would miss a value is refused',
    call: ({ source }) => source.pipe(splitWindows((x) => x === 0), concatMap((w) => concat(w, w))),
    inputs: {
      source:         '-3-4-0---5-|',
    },
    subscriptions: {
      source:         '^----!',
    },
    output:           '-3-4-#',
    error: new TypeError('splitWindows: a window was subscribed again, too late to get all its values; to read it more than once, use shareReplay'),
  },
] satisfies Scenario[];
