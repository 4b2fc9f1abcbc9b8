import { fallbackIfEmptyFactory } from 'more-rxjs';
import type { Observable } from 'rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

// prettier-ignore
export default [
  {
    title: 'The cache first, else the server',
    call: ({ cache$, server$ }) => cache$.pipe(fallbackIfEmptyFactory(() => server$)),
    inputs: {
      cache$:  '--|',
      server$:   '-----(p|)',
    },
    subscriptions: {
      cache$:  '^-!',
      server$: '--^----!',
    },
    output:    '-------(p|)',
    values: { p: 'prices' },
  },
  {
    title: 'An empty source gives way to the fallback',
    call: ({ cache, server }) => cache.pipe(fallbackIfEmptyFactory(() => server)),
    inputs: {
      cache:          '----|',
      server:         '--a-b-|',
    },
    subscriptions: {
      cache:          '^---!',
      server:         '----^-----!',
    },
    output:           '------a-b-|',
  },
  {
    title: 'A source with a value just completes',
    call: ({ cache, server }) => cache.pipe(fallbackIfEmptyFactory(() => server)),
    inputs: {
      cache:          '--c---|',
      server:         '--a-b-|',
    },
    subscriptions: {
      cache:          '^-----!',
      server:         [],
    },
    output:           '--c---|',
  },
  {
    title: 'An error is not an empty source',
    call: ({ cache, server }) => cache.pipe(fallbackIfEmptyFactory(() => server)),
    inputs: {
      cache:          '-----#',
      server:         '--a-b-|',
    },
    subscriptions: {
      cache:          '^----!',
      server:         [],
    },
    output:           '-----#',
  },
  {
    title: 'Unsubscribing releases the fallback',
    call: ({ cache, server }) => cache.pipe(fallbackIfEmptyFactory(() => server)),
    inputs: {
      cache:          '---|',
      server:         '--a---b-|',
    },
    subscriptions: {
      cache:          '^--!',
      server:         '---^---!',
    },
    observed:         '^------!',
    output:           '-----a',
  },
  {
    title: 'A fallback may call itself',
    call: ({ first, second, third }) => {
      const requests = [first, second, third];
      const poll = (): Observable<unknown> => requests.shift()!.pipe(fallbackIfEmptyFactory(poll));
      const answer = poll();
      return { answer };
    },
    inputs: {
      first:          '---|',
      second:            '---|',
      third:                '--a-|',
    },
    subscriptions: {
      first:          '^--!',
      second:         '---^--!',
      third:          '------^---!',
    },
    output: {
      answer:         '--------a-|',
    },
  },
] satisfies Scenario[];
