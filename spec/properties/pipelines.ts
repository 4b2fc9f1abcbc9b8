// Builds a pipeline from a plan, or its model, and keeps count of the values that are in it.
import { Readable } from 'node:stream';
import * as more from 'more-rxjs';
import {
  concat,
  concatAll,
  concatMap,
  connect,
  defer,
  delay,
  filter,
  EMPTY,
  finalize,
  from,
  identity,
  ignoreElements,
  map,
  merge,
  Observable,
  of,
  repeat,
  Subject,
  Subscription,
  switchMap,
  tap,
  toArray,
  windowCount,
} from 'rxjs';
import { Clock, taking } from '../support/clock';
import { explode, upTo } from '../support/streams';

/** Longer than any pause of a source, and shorter than a slow worker. */
const TIME_LIMIT = 30;
export const SLOW = 45;
/** How many values an input of a merge may give at once when its turn has come. */
const REFILL = 16;

export const INPUT_KINDS = [
  'array',
  'generator',
  'async generator',
  'web stream',
  'Node stream',
  'pushed',
  'a client',
];

/** What is known of the values at a point of a pipeline. */
const atSource = { isOrdered: true, isPaced: true, isPrompt: true, capacity: 0 };

export class Builder {
  /** Values that have been read, and neither used up nor delivered. */
  inFlight = 0;
  mostInFlight = 0;
  /** The pipeline is being torn down, and a shared source may read a little more meanwhile. */
  isOver = false;
  /** The thread is kept busy, which counts as silence too. */
  isRestless = false;
  /** For each stage with a short `maxWait`: that limit, and for each value in it, `openTime()` at its arrival. */
  waits = [];
  /** For how long nothing has been full or paused so far. */
  openTime = () => 0;
  /** The timers of the jobs that end in waves, and what jobs subscribe to by themselves. Nothing else can cancel those. */
  waves = new Subscription();
  opened = 0;
  released = 0;

  /** The model's workers take no time, and its stages never fail. */
  constructor(isModel = true, clock = new Clock()) {
    this.clock = clock;
    this.isModel = isModel;
    this.timing = { scheduler: this.clock };
  }

  count(change) {
    this.inFlight += change;
    if (!this.isOver) this.mostInFlight = Math.max(this.mostInFlight, this.inFlight);
  }

  input(kind, values) {
    const { clock } = this;
    const read = (value) => (this.count(1), value);
    const open = () => (this.opened++, () => this.released++);
    function* generate() {
      const release = open();
      try {
        for (const value of values) yield read(value);
      } finally {
        release();
      }
    }
    async function* generateLater() {
      yield* generate();
    }
    const kinds = {
      array: () => values.map(read),
      generator: generate,
      'async generator': generateLater,
      'web stream': () => ReadableStream.from(generateLater()),
      'Node stream': () => Readable.from(generate(), { highWaterMark: 1 }),
      // It pushes a value each millisecond, unless it is paused.
      'a client': () =>
        more.pausable((subscriber, paused$) => {
          const rest = [...values];
          const push = () => (rest.length > 0 ? subscriber.next(read(rest.shift())) : subscriber.complete());
          const tick$ = taking(clock, 1).pipe(tap(push), repeat());
          subscriber.add(open());
          return paused$.pipe(switchMap((paused) => (paused ? EMPTY : tick$))).subscribe();
        }),
      pushed: () =>
        defer(() =>
          from(values).pipe(
            concatMap((value) => taking(clock, 1, value)),
            map(read),
            finalize(open()),
          ),
        ),
    };
    // What is pushed, or is there from the start, can all be in flight at once.
    return { input: kinds[kind](), capacity: kind === 'array' || kind === 'pushed' ? values.length : 3 };
  }

  source({ form, kinds }, values) {
    const parts = form === 'pull' ? [values] : [0, 1].map((part) => values.filter((_, i) => i % 2 === part));
    const made = parts.map((part, i) => this.input(kinds[i], part));
    const [a, b] = made.map(({ input }) => input);
    const piped = (input) => more.pull(input).pipe(map(identity));
    const limit = { ...this.timing, maxIdle: this.limitAt(atSource) };
    const forms = {
      pull: () => more.pull(a),
      mergeSorted: () => more.mergeSorted([a, b], identity, limit),
      mergeSortedBy: () => more.pull(a).pipe(more.mergeSortedBy(identity, [b])),
      interleave: () => more.interleave([more.pull(a), b]),
      zipLongest: () =>
        more.zipLongest([a, b]).pipe(
          concatAll(),
          filter((x) => x !== undefined),
        ),
      joinSorted: () => more.joinSorted([a, b], identity).pipe(concatAll(), concatAll()),
      merge: () => merge(more.pull(a), more.pull(b)),
      'a merge of piped inputs': () => more.mergeSorted([piped(a), piped(b)], identity, limit),
      'turns of a piped and a pulled input': () => more.interleave([piped(a), b]),
    };
    // An operator with several inputs keeps nothing back once it has no pulled one.
    const isPushed = (kind) => kind === 'pushed' || kind === 'a client';
    const isPaced =
      form === 'pull' ||
      form === 'merge' ||
      (form !== 'zipLongest' && !form.includes('piped') && !kinds.some(isPushed));
    return {
      stream: forms[form](),
      ...atSource,
      isOrdered: form !== 'merge',
      isPaced,
      capacity: made.reduce(
        (sum, { capacity }) =>
          sum + capacity + (form.includes('piped') || kinds.includes('a client') ? REFILL : 0),
        2,
      ),
    };
  }

  pipeline({ source, stages }, values) {
    return this.stages(this.source(source, values), stages);
  }

  stages(start, plans) {
    return plans.reduce((point, plan) => {
      const { operator = identity, holds = 0, ...changes } = STAGES[plan.kind](this, plan, point) ?? {};
      return { ...point, ...changes, stream: point.stream.pipe(operator), capacity: point.capacity + holds };
    }, start);
  }

  /** Gives its job back after the plan's durations, in turn. */
  worker({ durations }) {
    return (job, index) => {
      const duration = this.isModel ? 'none' : durations[index % durations.length];
      if (duration === 'none') return of(job);
      if (duration === 'a wave') return this.nextWave().then(() => job);
      return duration === 'a promise' ? Promise.resolve(job) : taking(this.clock, duration, job);
    };
  }

  /** One promise for all the jobs that start within a millisecond, so that they end together. */
  nextWave() {
    this.wave ??= new Promise((resolve) =>
      this.waves.add(this.clock.schedule(() => resolve((this.wave = undefined)), 1)),
    );
    return this.wave;
  }

  /** A consumer that is at work counts as silence, so behind a slow one a time limit may change the result. */
  limitAt({ isPrompt }) {
    return isPrompt && !this.isRestless ? TIME_LIMIT : 1e9;
  }
}

const flat = (operator) => (source) => source.pipe(operator, concatAll());

/** Lets the size of each group show in its values. */
const marked = (operator) => (source) =>
  source.pipe(
    operator,
    map((group) => group.map((x) => x + group.length / 8)),
    concatAll(),
  );

/** Numbers the values with neighbours swapped, for `operator` to sort them. */
const swapped = (operator) => (source) =>
  source.pipe(
    map((value, i) => ({ value, key: i ^ 1 })),
    operator,
    map(({ value }) => value),
  );

const afterConsumer = ({ durations }, { isPrompt }) => ({
  isPaced: false,
  isPrompt: isPrompt && durations.every((duration) => duration === 'none' || duration === 'a promise'),
});

const workOptions = ({ timing }, { concurrency, prefetch }) => ({ ...timing, concurrency, prefetch });

/** The manual's bound on the jobs of a consumer. */
const jobsOf = ({ concurrency, prefetch = 0 }) => concurrency + prefetch;

/** A stage whose result depends on the order of the values is left out where that order is open. */
const ifOrdered = (stage) => (builder, plan, point) =>
  point.isOrdered ? stage(builder, plan, point) : undefined;

/** A consumer whose every value becomes a few, or now and then many. `create` makes the result from those. */
function expanding(builder, plan, point, create) {
  const valuesOf = (value) => upTo(value % 7 === 1 ? 40 : 2).map((i) => (value + 1) * 700 + i * 7);
  const project = (value) => (builder.count(-1), create(builder, valuesOf(value)).stream);
  const sample = create(new Builder(), upTo(40));
  return {
    operator: more[plan.ordered ? 'orderedMap' : 'concurrentMap'](project, workOptions(builder, plan)),
    holds: (sample.capacity + 2) * jobsOf(plan),
    isOrdered: point.isOrdered && plan.ordered && sample.isOrdered,
    isPaced: false,
    isPrompt: point.isPrompt && sample.isPrompt,
  };
}

/** Each returns its operator, the most values that it `holds`, and what it changes of what is known. */
export const STAGES = {
  filter: ifOrdered((builder) => ({ operator: filter((_, i) => i % 4 < 3 || (builder.count(-1), false)) })),
  delay: ({ clock }) => ({ operator: delay(1, clock), holds: Infinity, isPaced: false }),
  'subscribed late': ({ clock }, { ordered }, { isInBranch }) => ({
    // A branch that came late would miss values.
    operator: (source) =>
      isInBranch
        ? source
        : ordered
          ? concat(taking(clock, 1).pipe(ignoreElements()), source)
          : from(Promise.resolve()).pipe(switchMap(() => source)),
  }),
  'a Subject': (_, __, { isInBranch }) => ({
    operator: isInBranch ? identity : connect(identity),
    holds: Infinity,
    isPaced: false,
    isPrompt: false,
  }),
  'a Subject inside broadcast': () => ({ operator: more.broadcast(connect(identity)) }),
  fails(builder, { size, concurrency }) {
    let remaining = builder.isModel ? Infinity : size * size * concurrency;
    const fail = () => ((builder.isOver = true), explode());
    return { operator: tap(() => --remaining === 0 && fail()) };
  },
  // All that is above may drain into its queue.
  pull: (_, __, { capacity }) => ({ operator: (source) => more.pull(source), holds: capacity }),
  'for await': (_, { prefetch }, { isPaced }) => ({
    operator: (source) => more.pull(more.toAsyncIterable(source, { prefetch })),
    holds: 3 + prefetch,
    isPaced,
  }),

  sortWithin: ifOrdered((builder, _, point) => ({
    operator: swapped(
      more.sortWithin(({ key }) => key, {
        ...builder.timing,
        size: 1,
        maxWait: builder.limitAt(point),
        outOfOrder: 'drop',
        flushOnError: false,
      }),
    ),
    holds: 2,
    isPaced: false,
  })),
  resequence: ifOrdered((builder, _, point) => ({
    operator: swapped(
      more.resequence(({ key }) => key, {
        ...builder.timing,
        start: 0,
        maxWait: builder.limitAt(point),
        onGap() {},
      }),
    ),
    holds: 2,
    isPaced: false,
  })),
  splitWhen: ifOrdered((builder, { size }, point) => ({
    operator: marked(
      more.splitWhen((_, i) => i % size === 0, {
        ...builder.timing,
        separator: 'start',
        maxIdle: builder.limitAt(point),
      }),
    ),
    holds: size + 1,
    isPaced: false,
  })),
  batchCount: ifOrdered((builder, { size }, point) => ({
    operator: marked(
      more.batchCount(size, { ...builder.timing, maxWait: builder.limitAt(point), flushOnError: false }),
    ),
    holds: size,
    isPaced: false,
  })),

  batchByTime: ifOrdered((builder, { size }, point) => ({
    operator: marked((source) =>
      source.pipe(
        map((value, time) => ({ value, time })),
        more.batchByTime(({ time }) => time, {
          ...builder.timing,
          duration: size,
          maxIdle: builder.limitAt(point),
        }),
        map(({ values }) => values.map(({ value }) => value)),
      ),
    ),
    holds: size + 1,
    isPaced: false,
  })),
  'a short maxWait'(builder, { size, ordered }) {
    const [maxWait, arrivals] = [7 * size, []];
    builder.waits.push({ maxWait, arrivals });
    const options = { ...builder.timing, maxWait };
    return {
      operator: (source) =>
        source.pipe(
          tap(() => arrivals.push(builder.openTime())),
          ordered ? flat(more.batchCount(9, options)) : more.sortWithin(() => 0, { ...options, size: 8 }),
          tap({ next: () => arrivals.shift(), finalize: () => (arrivals.length = 0) }),
        ),
      holds: 9,
      isPaced: false,
      isPrompt: false,
    };
  },

  orderedMap: (builder, plan, point) => ({
    operator: more.orderedMap(builder.worker(plan), {
      ...workOptions(builder, plan),
      ...(plan.hasKey && { key: (x) => x % 2 }),
    }),
    holds: jobsOf(plan),
    ...afterConsumer(plan, point),
  }),
  'orderedMap at a rate': (builder, plan) => ({
    operator: more.orderedMap(builder.worker(plan), {
      ...workOptions(builder, plan),
      rate: builder.isModel ? undefined : { count: plan.size, per: SLOW },
    }),
    holds: jobsOf(plan) + 1,
    isPaced: false,
    isPrompt: false,
  }),
  batchMap: (builder, plan, point) => ({
    operator: flat(
      more.batchMap(plan.size, builder.worker(plan), { ...workOptions(builder, plan), maxWait: 2 }),
    ),
    holds: plan.size * (jobsOf(plan) + 1),
    ...afterConsumer(plan, point),
  }),
  concurrentMap: (builder, plan, point) => ({
    operator: more.concurrentMap(builder.worker(plan), {
      ...workOptions(builder, plan),
      key: plan.ordered ? (x) => x % 3 : undefined,
      readAhead: plan.size,
      finishOnError: true,
    }),
    holds: jobsOf(plan) + plan.size,
    ...afterConsumer(plan, point),
    isOrdered: false,
  }),
  latestMap: (builder, plan, point) => ({
    operator: more.latestMap(builder.worker(plan), { key: () => ({}), concurrency: plan.concurrency }),
    holds: Infinity,
    ...afterConsumer(plan, point),
    isOrdered: false,
  }),
  windows: ifOrdered((builder, plan, point) => {
    // RxJS's windows keep nothing for a late subscriber, so they need a source that stops at every value.
    const isOfRxjs = point.isPaced && plan.ordered;
    // Ours may also come inside an object, and the job may subscribe by itself.
    const isBoxed = !isOfRxjs && plan.hasKey;
    // Such a job is another pipeline, so what comes after it can pause the source only between two windows.
    const isAwaited = isBoxed && plan.prefetch === 0 && point.isPaced;
    const separator = isAwaited ? 'end' : 'start';
    const cut = isOfRxjs
      ? windowCount(plan.size)
      : more.splitWindows((_, i) => i % plan.size === 0, { separator });
    const work = builder.worker(plan);
    const read = (window, index) =>
      window.pipe(
        toArray(),
        map((group) => from(work(group, index))),
        concatAll(),
      );
    const box = map((window) => ({ window }));
    const readBoxed = ({ window }, index) => read(window, index);
    const readLater = async (boxed, index) => {
      const result = readBoxed(await boxed, index);
      return new Promise((next, error) => builder.waves.add(result.subscribe({ next, error })));
    };
    const project = isAwaited ? readLater : isBoxed ? readBoxed : read;
    return {
      operator: marked((source) =>
        source.pipe(cut, isBoxed ? box : identity, more.orderedMap(project, workOptions(builder, plan))),
      ),
      holds: plan.size * (jobsOf(plan) + 1),
      ...afterConsumer(plan, point),
    };
  }),

  'pulled results': (builder, plan, point) =>
    expanding(builder, plan, point, (owner, values) => {
      const { input, capacity } = owner.input(plan.input, values);
      return { ...atSource, stream: input, capacity };
    }),
  'pipelines as results': (builder, plan, point) =>
    expanding(builder, plan, point, (owner, values) => owner.pipeline(plan.inner, values)),
  'jobs that await, and then return a pipeline': (builder, plan, point) =>
    expanding(builder, plan, point, (owner, values) => {
      const inner = owner.pipeline(plan.inner, values);
      return { ...inner, stream: from(Promise.resolve()).pipe(switchMap(() => inner.stream)) };
    }),
  'jobs that await, and then run a pipeline': (builder, plan, point) =>
    expanding(builder, plan, point, (owner, values) => {
      const inner = owner.pipeline(plan.inner, values);
      // As an async function does, but this one can be stopped, so that nothing outlasts the test.
      const run = new Observable((subscriber) =>
        inner.stream.pipe(toArray()).subscribe({
          next: (all) => subscriber.next(all),
          error: (error) => subscriber.error(error),
          complete: () => subscriber.complete(),
        }),
      );
      return {
        ...inner,
        stream: from(Promise.resolve()).pipe(
          switchMap(() => run),
          concatAll(),
        ),
        capacity: Infinity,
        isPrompt: inner.isPrompt,
      };
    }),
  /** The source takes turns with a second pipeline. */
  'a piped input beside it': (builder, plan, point) => {
    const side = (owner) =>
      owner.pipeline(
        plan.inner,
        upTo(20).map((i) => 1e9 + i),
      );
    const sample = side(new Builder());
    return {
      operator: (source) => more.interleave([source, defer(() => side(builder).stream)]),
      // A lane's refill passes through the stages above it, but does not wait for them.
      holds: sample.capacity + 2 * REFILL + (point.isInBranch ? Infinity : 0),
      isOrdered: point.isOrdered && sample.isOrdered,
      isPaced: false,
      isPrompt: point.isPrompt && sample.isPrompt,
    };
  },
  /** The halves are worked on apart, and then merged in their old order. The one that is ahead must be buffered. */
  'a diamond': ifOrdered((builder, plan, point) => {
    const work = builder.worker(plan);
    const asStream = (job, index) => from(work(job, index)).pipe(concatMap((done) => more.pull([done])));
    const [worked, streamed] = [work, asStream].map((job) =>
      more.orderedMap(job, workOptions(builder, plan)),
    );
    const rejoin = (some, rest) =>
      more.mergeSorted(
        [some.pipe(streamed), plan.hasKey ? rest.pipe(worked) : more.pull(rest)],
        ({ i }) => i,
      );
    return {
      operator: (source) =>
        source.pipe(
          map((value, i) => ({ value, i })),
          more.partitionOnce(({ i }) => i % (3 * plan.size) < plan.size, rejoin),
          map(({ value }) => value),
        ),
      holds: 2 * (jobsOf(plan) + 3 * plan.size) + point.capacity,
      ...afterConsumer(plan, point),
    };
  }),
  /** One half goes through a consumer, and the two meet again. */
  partitionOnce: (builder, plan, point) => ({
    operator: more.partitionOnce(
      (_, i) => i % (plan.size + 1) === 0,
      (some, rest) =>
        merge(some.pipe(more.concurrentMap(builder.worker(plan), workOptions(builder, plan))), rest),
    ),
    holds: jobsOf(plan),
    ...afterConsumer(plan, point),
    isOrdered: false,
  }),
  /** A consumer's subscriber pushes every third value back into it, once. */
  'pushed back': (builder, plan, point) => ({
    operator: (source) =>
      defer(() => {
        const again = new Subject();
        let unfinished = 1;
        const finishOne = () => --unfinished === 0 && again.complete();
        const fresh = source.pipe(
          tap({ next: () => unfinished++, complete: finishOne }),
          map((value, index) => ({ value, returns: index % 3 === 0 })),
        );
        return merge(again, fresh).pipe(
          more[plan.ordered ? 'orderedMap' : 'concurrentMap'](
            builder.worker(plan),
            workOptions(builder, plan),
          ),
          filter(({ value, returns }) => !returns || (again.next({ value }), false)),
          map(({ value }) => (finishOne(), value)),
        );
      }),
    holds: jobsOf(plan),
    ...afterConsumer(plan, point),
    isOrdered: false,
  }),
  'two branches': (builder, { branches }, point) => {
    const branch = (owner, stream, plans) =>
      owner.stages({ ...point, stream, capacity: 0, isInBranch: true }, plans);
    const samples = branches.map((plans) => branch(new Builder(), of(), plans));
    return {
      operator: (source) =>
        source.pipe(
          tap(() => builder.count(1)),
          more.broadcast((shared) =>
            merge(...branches.map((plans) => branch(builder, shared, plans).stream)),
          ),
        ),
      // What is on its way here may all end up in both.
      holds: point.capacity + samples[0].capacity + samples[1].capacity,
      isOrdered: false,
      isPaced: false,
    };
  },
};
