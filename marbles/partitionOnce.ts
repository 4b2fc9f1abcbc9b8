import { partitionOnce } from 'more-rxjs';
import { concat, defer, forkJoin, mergeAll, retry, switchMap, toArray } from 'rxjs';
import type { Scenario } from '../tools/diagrams/scenario';

const [shop, cook, wash] = ['shop', 'cook', 'wash'].map((name) => ({ name, done: name === 'cook' }));

// prettier-ignore
export default [
  {
    title: 'One request, two lists',
    call: ({ todos$ }) => todos$.pipe(partitionOnce((todo) => todo.done, (done$, open$) => forkJoin([done$.pipe(toArray()), open$.pipe(toArray())]))),
    inputs: {
      todos$: '-a-b-c-|',
    },
    subscriptions: {
      todos$: '^------!',
    },
    output:   '-------(x|)',
    values: { a: shop, b: cook, c: wash, x: [[cook], [shop, wash]] },
  },
  {
    title: 'With a source it returns the two outputs',
    call: ({ source }) => {
      const [even, odd] = partitionOnce(source, (x) => x % 2 === 0);
      return { even, odd };
    },
    inputs: {
      source: '------(123|)',
    },
    subscriptions: {
      source: '^-----!',
    },
    output: {
      even:   '------(2|)',
      odd:    '------(13|)',
    },
  },
  {
    title: 'An output buffers its values for a late subscriber',
    call: ({ source }) => {
      const [odd, even] = partitionOnce(source, (x) => x % 2 === 1);
      return { odd, even };
    },
    inputs: {
      source:         '-1-2-4-3----6-|',
    },
    subscriptions: {
      source:         '^-------------!',
    },
    observed: {
      even:           '--------^',
    },
    output: {
      odd:            '-1-----3------|',
      even:           '--------(24)6-|',
    },
  },
  {
    title: 'A selector can read one output after the other has completed',
    call: ({ source }) => source.pipe(partitionOnce((x) => x % 2 === 1, (odd, even) => concat(odd, even))),
    inputs: {
      source:         '-1-2-3-4--|',
    },
    subscriptions: {
      source:         '^---------!',
    },
    output:           '-1---3----(24|)',
  },
  {
    title: 'Both outputs get an error',
    call: ({ source }) => {
      const [odd, even] = partitionOnce(source, (x) => x % 2 === 1);
      return { odd, even };
    },
    inputs: {
      source:         '-1-2-3--#',
    },
    subscriptions: {
      source:         '^-------!',
    },
    output: {
      odd:            '-1---3--#',
      even:           '---2----#',
    },
  },
  {
    title: 'The last to unsubscribe releases the source',
    call: ({ source }) => {
      const [odd, even] = partitionOnce(source, (x) => x % 2 === 1);
      return { odd, even };
    },
    inputs: {
      source:         '-1-2-3-4--5-6|',
    },
    subscriptions: {
      source:         '^--------!',
    },
    observed: {
      odd:            '^---!',
      even:           '^--------!',
    },
    output: {
      odd:            '-1',
      even:           '---2---4',
    },
  },
  {
    title: 'Without a selector it emits the pair',
    call: ({ source }) => source.pipe(partitionOnce((x) => x % 2 === 1), mergeAll()),
    inputs: {
      source:         '-----1-2-3-|',
    },
    subscriptions: {
      source:         '^----------!',
    },
    output:           '(xy)-------|',
    inner: {
      x:              '-----1---3-|',
      y:              '-------2---|',
    },
  },
  {
    title: 'With replay a late subscriber gets the last value',
    call: ({ source }) => {
      const [odd, even] = partitionOnce(source, (x) => x % 2 === 1, { replay: 1 });
      return { odd, even };
    },
    inputs: {
      source:         '-1-2-4-3----6-|',
    },
    subscriptions: {
      source:         '^-------------!',
    },
    observed: {
      even:           '---------^',
    },
    output: {
      odd:            '-1-----3------|',
      even:           '---------4--6-|',
    },
  },
  {
    title: 'After completion a further subscriber is refused',
    call: ({ source }) => source.pipe(partitionOnce((x) => x % 2 === 1, (odd, even) => concat(odd, even, odd))),
    inputs: {
      source:         '-1-2-3--|',
    },
    subscriptions: {
      source:         '^-------!',
    },
    output:           '-1---3--(2#)',
    error: new TypeError('partitionOnce: the first output was subscribed again after the source had completed; to give its values again, set replay; to load them again, put the pipe in a switchMap'),
  },
  {
    title: 'A pass that was left is cut short',
    call: ({ source }) => {
      const [odd, even] = partitionOnce(source, (x) => x % 2 === 1);
      return { odd, even };
    },
    inputs: {
      source:         '-2-1---4-|',
    },
    subscriptions: {
      source:         '^----!',
    },
    observed: {
      odd:            '^----!',
      even:           '--------^',
    },
    output: {
      odd:            '---1',
      even:           '--------(2#)',
    },
    error: new Error('partitionOnce: the second output was cut short, since every subscriber had left the source, and a new pass might repeat or skip values; subscribe to both outputs in a selector, or set replay'),
  },
  {
    title: 'A retry keeps what was read for the other output',
    call: ({ first, second }) => {
      const requests = [first, second];
      const [odd, even] = partitionOnce(defer(() => requests.shift()!), (x) => x % 2 === 1);
      const retried = odd.pipe(retry(1));
      return { retried, even };
    },
    inputs: {
      first:          '-2-#',
      second:            '--1-4-----|',
    },
    subscriptions: {
      first:          '^--!',
      second:         '---^---------!',
    },
    observed: {
      even:           '---------^',
    },
    output: {
      retried:        '-----1-------|',
      even:           '---------(24)|',
    },
  },
  {
    title: 'With replay the pair serves tabs that come and go',
    call: ({ feed, tab }) => feed.pipe(partitionOnce((x) => x % 2 === 1, { replay: 1 }), switchMap((pair) => tab.pipe(switchMap((index) => pair[index])))),
    inputs: {
      feed:           '-1-2------------',
      tab:            '0----1---0---1--',
    },
    signals: ['tab'],
    subscriptions: {
      feed:           '^',
      tab:            '^',
    },
    output:           '-1---2---1---2--',
  },
] satisfies Scenario[];
