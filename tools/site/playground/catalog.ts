import * as more from 'more-rxjs';
import {
  EMPTY,
  filter,
  merge,
  noop,
  type Observable,
  of,
  type OperatorFunction,
  Subject,
  switchMap,
  take,
} from 'rxjs';
import type { Tools } from '../../diagrams/rig';
import type { Streams } from '../../diagrams/scenario';
import { unwrap } from './distinct';

/** A value with the code that stands for it. Only these run: nothing that a visitor types is ever evaluated. */
export interface Choice {
  code: string;
  value?: unknown;
  /** Instead of a value: one of the run's own tools. */
  tool?: keyof Tools;
  /** Instead of a value: the input of the name in `code`. */
  isInput?: boolean;
}

/** An argument, or an option. A field with no choices takes a whole number. An empty option is left out. */
export interface Field {
  name: string;
  label?: string;
  isOption: boolean;
  /** It sets up the run, and is no part of the call. */
  isSetting?: boolean;
  initial: string;
  choices?: Choice[];
}

export interface Entry {
  inputs: Record<string, string>;
  /** Options that are inputs, and only say when. One that is empty is left out. */
  signals?: string[];
  /** Arguments among `inputs` that only say when. */
  triggers?: string[];
  fields: Field[];
  /** Its values are chunks of text. These are the letters that do not stand for themselves. */
  chunks?: Record<string, string>;
  hint?: string;
  /** `args` holds the arguments in order, then the options. */
  code(args: string): string;
  call(inputs: Streams, args: never[], tools: Tools): Observable<unknown> | Streams;
}

const literals = (...values: unknown[]): Choice[] =>
  values.map((value) => ({ value, code: typeof value === 'string' ? `'${value}'` : String(value) }));
const argument = (name: string, initial: string, choices?: Choice[]): Field => ({
  name,
  initial,
  choices,
  isOption: false,
});
const oneOf = (name: string, choices: Choice[]): Field => argument(name, choices[0].code, choices);
const option = (name: string, choices?: Choice[], initial = ''): Field => ({
  name,
  initial,
  choices,
  isOption: true,
});
const flag = (name: string, initial = ''): Field => option(name, literals(true, false), initial);

export const setting = (name: string, label: string, initial = ''): Field => ({
  name,
  label,
  initial,
  isOption: true,
  isSetting: true,
});

const isZero = { code: '(x) => x === 0', value: (x: unknown) => x === 0 };
const isOdd = { code: '(x) => x % 2 === 1', value: (x: number) => x % 2 === 1 };
const isEven = { code: '(x) => x % 2 === 0', value: (x: number) => x % 2 === 0 };
const isLarge = { code: '(x) => x > 4', value: (x: number) => x > 4 };
const itself = { code: '(x) => x', value: (x: unknown) => x };

const maxBuffer = option('maxBuffer');
const maxIdle = option('maxIdle');
const outOfOrder = option('outOfOrder', literals('error', 'emit', 'drop'));
const tooLong = option('tooLong', literals('error', 'truncate', 'drop'));
const pause = [setting('pauseAt', 'pause at', '3'), setting('resumeAt', 'resume at', '9')];
const writeTakes = setting('writeTakes', 'write takes', '5');
const work = (concurrency = ''): Field[] => [
  oneOf('project', [{ code: 'write', tool: 'write' }]),
  option('concurrency', undefined, concurrency),
  option('rate', [
    { code: '{ count: 1, per: 8 }', value: { count: 1, per: 8 } },
    { code: '{ count: 2, per: 8 }', value: { count: 2, per: 8 } },
  ]),
  flag('finishOnError'),
  writeTakes,
];
const key = option('key', [{ code: '(x) => x % 2', value: (x: number) => x % 2 }]);
const retries: Choice[] = [
  { code: '{ delay: 3 }', value: { delay: 3 } },
  { code: '{ count: 1 }', value: { count: 1 } },
];
const flushOnError = flag('flushOnError');
const flushOnComplete = flag('flushOnComplete');
const splitAfter = option('splitAfter', [isLarge, isZero]);
const separators = [
  oneOf('predicate', [isZero, isOdd, isLarge]),
  option('separator', literals('drop', 'end', 'start')),
  flag('keepEmpty'),
  option('maxSplits'),
];
const chunks = {
  chunks: { n: '\n', r: '\r', s: ';' },
  hint: 'Each letter is a chunk of text. n is a line feed, r a carriage return and s a semicolon.',
};

type Library = Record<string, (...args: unknown[]) => unknown>;
const library = more as unknown as Library;

function piped(name: string, source: string, fields: Field[]): Entry {
  return {
    inputs: { source },
    fields,
    code: (args) => `source.pipe(${name}(${args}))`,
    call: (inputs, args) => inputs.source.pipe(library[name](...args) as OperatorFunction<unknown, unknown>),
  };
}

function combining(name: string, A: string, B: string, fields: Field[]): Entry {
  return {
    inputs: { A, B },
    fields: [...fields, maxBuffer],
    code: (args) => `${name}([A, B]${args && `, ${args}`})`,
    call: (inputs, args) => library[name]([inputs.A, inputs.B], ...args) as Observable<unknown>,
  };
}

/** A consumer, on a source that it can pause. */
function consumer(name: string, fields: Field[]): Entry {
  return {
    ...piped(name, '-1-2-3-4-5-6-|', [...fields, option('prefetch'), flushOnError, maxBuffer]),
    code: (args) => `pull(source).pipe(${name}(${args}))`,
    call: ({ source }, args) =>
      more.pull(source).pipe(library[name](...args) as OperatorFunction<unknown, unknown>),
  };
}

function comparing(name: 'intersect' | 'except'): Entry {
  return {
    inputs: { A: '-3-1-3-2-----|', B: '----3----2-|' },
    fields: [maxBuffer],
    code: (args) => `A.pipe(${name}(B${args && `, ${args}`}))`,
    call: ({ A, B }, [options]) => A.pipe(more[name](B, unwrap, options)),
  };
}

/** The form that combines a pipe's source with others. If there is a key, it comes before those. */
function withOthers(name: string, { inputs, fields }: Entry): Entry {
  const hasKey = fields[0].name === 'key';
  const lead = hasKey ? `${itself.code}, ` : '';
  return {
    inputs,
    fields,
    code: (args) =>
      `A.pipe(${name}(${lead}[B]${args.length > lead.length ? `, ${args.slice(lead.length)}` : ''}))`,
    call({ A, B }, args) {
      const all = hasKey ? [args[0], [B], args[1]] : [[B], args[0]];
      return A.pipe(library[name](...all) as OperatorFunction<unknown, unknown>);
    },
  };
}

/** The form that combines the inputs that its source emits. */
function ofAll(name: string, { inputs, fields }: Entry, outer = 'A-B--|'): Entry {
  return {
    inputs: { outer, ...inputs },
    fields,
    hint: 'The outer stream emits the inputs A and B. The time of each starts when it is emitted.',
    code: (args) => `outer.pipe(${name}(${args}))`,
    call: ({ outer }, args) => outer.pipe(library[name](...args) as OperatorFunction<unknown, unknown>),
  };
}

const mergeSorted = combining('mergeSorted', '-1---3-------|', '---------2---|', [
  oneOf('key', [itself]),
  option('maxWait'),
  maxIdle,
  outOfOrder,
  flag('descending'),
]);
const interleave = combining('interleave', '-a--b--c|', '----------x---(y|)', [
  option('segmentSize', [
    ...literals(1, 2, 3),
    { code: '[2, 1]', value: [2, 1] },
    { code: '[1, 3]', value: [1, 3] },
  ]),
  option('maxWait'),
  maxIdle,
  flag('stopOnShortest'),
]);
const zipLongest = combining('zipLongest', '-a-b----c---|', '--1--2----|', [
  option('fill', literals(null, 0), 'null'),
]);
const cartesianProduct = combining('cartesianProduct', '-a----b------|', '--1--2---|', []);
const joinSorted = combining('joinSorted', '-1-2-2---|', '----2--3-----|', [
  oneOf('key', [itself]),
  flag('descending'),
]);

/** The six come first, each with the first example of its page. */
export const catalog: Record<string, Entry> = {
  batchCount: {
    ...piped('batchCount', '-a-b-c-d', [
      argument('size', '3'),
      option('maxWait', undefined, '10'),
      maxIdle,
      option('maxWeight'),
      option('weight', [{ code: 'Number', value: Number }]),
      option('splitBefore', [isOdd]),
      splitAfter,
      flushOnComplete,
      flushOnError,
    ]),
    signals: ['flushOn'],
  },
  splitWhen: piped('splitWhen', '-a--b--0--c--0--a-|', [
    ...separators,
    maxIdle,
    flag('flushOnComplete', 'false'),
    flushOnError,
    maxBuffer,
  ]),
  mergeSortedBy: withOthers('mergeSortedBy', mergeSorted),
  interleaveAll: ofAll('interleaveAll', interleave, '(AB|)'),
  partitionOnce: {
    inputs: { source: '------(123|)' },
    fields: [oneOf('predicate', [isEven, isOdd, isLarge, isZero]), option('replay')],
    code: (args) => `const [matching, rest] = partitionOnce(source, ${args});`,
    call({ source }, [predicate, options]) {
      const [matching, rest] = more.partitionOnce(
        source,
        predicate as () => boolean,
        options as more.PartitionOnceOptions,
      );
      return { matching, rest };
    },
  },
  fallbackIfEmptyFactory: {
    inputs: { source: '--|', fallback: '-----(p|)' },
    fields: [],
    code: () => 'source.pipe(fallbackIfEmptyFactory(() => fallback))',
    call: ({ source, fallback }) => source.pipe(more.fallbackIfEmptyFactory(() => fallback)),
  },
  mergeSorted,
  mergeSortedAll: ofAll('mergeSortedAll', mergeSorted),
  interleave,
  interleaveWith: withOthers('interleaveWith', interleave),
  batchByTime: {
    ...piped('batchByTime', '-1--5--3--6-----|', [
      oneOf('time', [itself]),
      option('duration', undefined, '4'),
      option('step'),
      option('offset'),
      option('gap'),
      option('period', [
        { code: '(t) => (t < 3 ? [0, 3] : [3, 10])', value: (t: number) => (t < 3 ? [0, 3] : [3, 10]) },
      ]),
      key,
      option('lag', undefined, '2'),
      flag('acceptWhileOpen'),
      option('outOfOrder', literals('error', 'drop')),
      maxIdle,
      flushOnComplete,
      flushOnError,
      maxBuffer,
    ]),
    hint: 'Each digit is its own time. For gap or period, empty duration.',
  },
  startWithHistory: {
    inputs: { source: '-3--4--------5-|', history: '-------(123|)' },
    fields: [option('key', [itself], itself.code), maxBuffer],
    code: (args) => `source.pipe(startWithHistory(history${args && `, ${args}`}))`,
    call: ({ source, history }, [options]) => source.pipe(more.startWithHistory(history, options)),
  },
  defaultIfEmptyFactory: piped('defaultIfEmptyFactory', '------|', [
    oneOf('factory', [{ code: "() => 'none'", value: () => 'none' }]),
  ]),
  splitWindows: piped('splitWindows', '-1-2-0-3-0-0-4-|', separators),
  splitBetween: piped('splitBetween', '-1-2-5-6-3-4-|', [
    oneOf('predicate', [
      { code: '(a, b) => b - a > 1', value: (a: number, b: number) => b - a > 1 },
      { code: '(a, b) => a !== b', value: (a: unknown, b: unknown) => a !== b },
    ]),
    option('maxSplits'),
    maxIdle,
    flushOnComplete,
    flushOnError,
    maxBuffer,
  ]),
  splitAt: piped('splitAt', '-a-b-c-d-e-|', [argument('offsets', '2'), flushOnError, maxBuffer]),
  splitInto: piped('splitInto', '-1-3-5-8-4-6-|', [
    oneOf('steps', [
      { code: `[1, ${isOdd.code}, 2]`, value: [1, isOdd.value, 2] },
      { code: '[2, Infinity]', value: [2, Infinity] },
    ]),
    flushOnError,
    maxBuffer,
  ]),
  splitLines: {
    ...piped('splitLines', '-a-b-r-n-c-n-d-|', [option('maxLength'), tooLong, flushOnComplete]),
    ...chunks,
  },
  splitText: {
    ...piped('splitText', '-a-s-b-s-s-c-|', [
      oneOf('separator', literals(';', ';;')),
      option('maxLength'),
      tooLong,
      flushOnComplete,
    ]),
    ...chunks,
  },
  zipLongest,
  zipLongestWith: withOthers('zipLongestWith', zipLongest),
  zipLongestAll: ofAll('zipLongestAll', zipLongest),
  cartesianProduct,
  cartesianProductAll: ofAll('cartesianProductAll', cartesianProduct),
  notSharedByAll: {
    inputs: { A: '-1-2-3-|', B: '--3-4-2---|' },
    fields: [maxBuffer],
    code: (args) => `of(A, B).pipe(notSharedByAll(${args}))`,
    call: ({ A, B }, [options]) => of(A, B).pipe(more.notSharedByAll(unwrap, options)),
  },
  switchOnFirst: piped('switchOnFirst', '--5-2--8-|', [
    oneOf('project', [
      {
        code: '(first, all$) => all$.pipe(filter((x) => x >= first))',
        value: (first: number, all$: Observable<number>) => all$.pipe(filter((x) => x >= first)),
      },
    ]),
  ]),
  pull: {
    inputs: { source: '-1--2-3-----4-|' },
    fields: [...pause, option('timeout'), maxBuffer],
    code: (args) => `pull(source${args && `, ${args}`}).pipe(pauseWhile(paused$))`,
    call: ({ source }, [options], { paused$ }) => more.pull(source, options).pipe(more.pauseWhile(paused$)),
  },
  batchMap: consumer('batchMap', [argument('size', '2'), ...work(), option('maxWait'), maxIdle, splitAfter]),
  orderedMap: consumer('orderedMap', [...work(), key]),
  concurrentMap: consumer('concurrentMap', [...work('2'), key, option('readAhead')]),
  latestMap: piped('latestMap', '-1-2-3-4-5-6-|', [...work(), key, flushOnError, maxBuffer]),
  toAsyncIterable: {
    inputs: { A: '-a-b-c-----------|', B: '--------1--2-|' },
    fields: [],
    code: () => 'interleave([toAsyncIterable(A), B])',
    call: ({ A, B }) => more.interleave([more.toAsyncIterable(A), B]),
    hint: 'If A ends while one of its values waits, the ending takes a promise, and is not drawn.',
  },
  pauseWhile: piped('pauseWhile', '-1--2-3-----4-|', [
    oneOf('paused$', [{ code: 'paused$', tool: 'paused$' }]),
    ...pause,
    maxBuffer,
  ]),
  pausable: {
    inputs: { client: '--a-b' },
    fields: [writeTakes],
    hint: 'The client starts anew after each pause. The drawing ends with the third result.',
    code: () =>
      'pausable((subscriber, paused$) => paused$.pipe(switchMap((paused) => (paused ? EMPTY : client))).subscribe(subscriber)).pipe(orderedMap(write), take(3))',
    call: ({ client }, _, { write }) =>
      more
        .pausable((subscriber, paused$) =>
          paused$.pipe(switchMap((paused) => (paused ? EMPTY : client))).subscribe(subscriber),
        )
        .pipe(more.orderedMap(write), take(3)),
  },
  broadcast: {
    inputs: { source: '-1-2-3-----------|' },
    fields: [writeTakes],
    code: () => 'pull(source).pipe(broadcast((x$) => merge(x$, x$.pipe(orderedMap(write)))))',
    call: ({ source }, _, { write }) =>
      more.pull(source).pipe(more.broadcast((x$) => merge(x$, x$.pipe(more.orderedMap(write))))),
  },
  inspectWhen: {
    inputs: { source: '-abc--------------|', look: '----x---x----x' },
    fields: [writeTakes],
    triggers: ['look'],
    hint: 'Each value of look reads how many values wait in pull.',
    code: () =>
      'pull(source).pipe(orderedMap(write), inspectWhen(look, ([row]) => waiting.next(row.buffered)))',
    call({ source, look }, _, { write }) {
      const waiting = new Subject<number>();
      const report = ([row]: more.OperatorRow[]): void => waiting.next(row.buffered);
      return {
        output: more.pull(source).pipe(more.orderedMap(write), more.inspectWhen(look, report)),
        waiting,
      };
    },
  },
  deferIterable: {
    inputs: { A: '-1-2-#', B: '-3-4-|' },
    fields: [option('retry', retries, retries[0].code)],
    code: (args) => `pull(deferIterable(open${args && `, ${args}`}))`,
    call({ A, B }, [options]) {
      const tries = [A, B].map((input) => more.toAsyncIterable(input));
      return more.pull(more.deferIterable<unknown>(() => tries.shift() ?? [], options));
    },
    hint: 'open gives A the first time, B the second, and after that an empty array.',
  },
  sortWithin: piped('sortWithin', '-2-1-4-3-6-5-|', [
    oneOf('key', [itself]),
    option('size', undefined, '2'),
    option('lag'),
    option('maxWait'),
    outOfOrder,
    flag('descending'),
    flushOnError,
    maxBuffer,
  ]),
  resequence: piped('resequence', '-1-3-2-2-5-----6-|', [
    oneOf('numberOf', [itself]),
    option('start'),
    option('modulo'),
    option('maxWait', undefined, '4'),
    option('onGap', [{ code: 'noop', value: noop }], 'noop'),
    option('onDrop', [{ code: 'noop', value: noop }]),
    maxBuffer,
  ]),
  joinSorted,
  joinSortedBy: withOthers('joinSortedBy', joinSorted),
  takeSmallest: piped('takeSmallest', '-5-2-8-1-6-|', [argument('count', '2'), oneOf('key', [itself])]),
  takeLargest: piped('takeLargest', '-1-2-8-3-6-|', [argument('count', '3'), oneOf('key', [itself])]),
  intersect: comparing('intersect'),
  except: comparing('except'),
  tagFirstLast: piped('tagFirstLast', '-a--b--c--|', []),
};
