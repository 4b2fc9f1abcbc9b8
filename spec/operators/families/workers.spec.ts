import { batchMap, BufferLimitError, concurrentMap, latestMap, orderedMap, pausable, pull } from 'more-rxjs';
import {
  concat,
  concatMap,
  defer,
  EMPTY,
  filter,
  finalize,
  from,
  identity,
  map,
  merge,
  NEVER,
  noop,
  of,
  Subject,
  take,
  throwError,
  timer,
  toArray,
  windowCount,
} from 'rxjs';
import { Clock, taking, timeline } from '../../support/clock';
import { run } from '../../support/jobs';
import { pinEach } from '../../support/pin';
import { createProbe } from '../../support/probe';
import { reportedTo } from '../../support/reports';
import {
  boom,
  byHand,
  counted,
  endless,
  explode,
  pullable,
  settle,
  upTo,
  valuesOf,
  watch,
} from '../../support/streams';

const failsAfter = (ms) =>
  concat(
    timer(ms).pipe(filter(() => false)),
    throwError(() => 'error'),
  );

/** Each gives `project` one value at a time, and replaces none. */
const allFour = [
  ['orderedMap', orderedMap],
  ['batchMap', (project, options) => batchMap(1, ([value], index) => project(value, index), options)],
  ['concurrentMap', (project, options) => concurrentMap(project, { concurrency: 1, ...options })],
  ['latestMap', (project, options) => latestMap(project, { concurrency: 1, key: () => ({}), ...options })],
];

const after = (ms) => (job) => timer(ms).pipe(map(() => job));

const values = { a: [1], b: [2], c: [1, 2], d: [3], e: [2, 3, 4, 5], f: [2, 3], g: [4] };

describe.each(allFour)('%s', (_, create) => {
  test.each([
    ['later', (clock) => taking(clock, 5)],
    ['at once', () => EMPTY],
  ])('a result that ends %s is torn down before the next call', (_, work) => {
    const [clock, log] = [new Clock(), []];
    const job = (x, index) => (
      log.push(`start ${x}, ${index}`),
      work(clock).pipe(finalize(() => log.push(`end ${x}`)))
    );
    of('a', 'b')
      .pipe(create(job))
      .subscribe({ complete: () => log.push('done') });
    clock.advance(10);
    expect(log).toEqual(['start a, 0', 'end a', 'start b, 1', 'end b', 'done']);
  });

  test('a rate of 2 in 100', () => {
    const { starts, output } = run('1@0 2@90 3@95 4@96 5@400 end@400', (job, scheduler) =>
      create(job, { rate: { count: 2, per: 100 }, scheduler }),
    );
    expect([starts, output]).toEqual(['1@0 2@90 3@100 4@190 5@400', '1@0 2@90 3@100 4@190 5@400 end@400']);
  });

  test('does not complete while a value waits for the rate, and has a timer only then', () => {
    const [scheduler, source] = [new Clock(), new Subject()];
    const stream = source.pipe(create((x) => [x], { rate: { count: 1, per: 10 }, scheduler }));
    const [seen, leaver] = [watch(stream), watch(stream)];
    source.next(1);
    expect(scheduler.timers.size).toBe(0);
    [2, 3].forEach((x) => source.next(x));
    source.complete();
    leaver.subscription.unsubscribe();
    expect([seen.values, seen.end, scheduler.timers.size]).toEqual([[1], 'open', 1]);
    scheduler.advance(20);
    expect([seen.values, seen.end, scheduler.timers.size]).toEqual([[1, 2, 3], 'complete', 0]);
  });

  test('with finishOnError, a failure releases the source, and the calls under way finish', async () => {
    const [source, { calls, project }] = [counted(concat(from(upTo(5)), NEVER)), byHand()];
    const seen = watch(source.pipe(create(project, { concurrency: 3, finishOnError: true })));
    const reports = await reportedTo('onStoppedNotification', () => {
      calls[2].error(boom);
      expect(source.released).toBe(1);
      calls[1].error('later');
      calls[0].next('a');
      expect(seen.end).toBe('open');
      calls[0].complete();
    });
    expect([seen.values, seen.end, calls.length, reports.map(({ error }) => error)]).toEqual([
      ['a'],
      boom,
      3,
      ['later'],
    ]);
  });

  test.each([
    ['throws', explode],
    ['rejects', async () => explode()],
  ])('with finishOnError, so does a project that %s', async (_, fail) => {
    const first = new Subject();
    const seen = watch(
      of(() => first, fail).pipe(create((job) => job(), { concurrency: 2, finishOnError: true })),
    );
    await settle();
    first.next('a');
    first.complete();
    expect(seen).toMatchObject({ values: ['a'], end: boom });
  });

  test('with finishOnError, a failure does not wait for the rate', () => {
    const options = (scheduler) => ({
      concurrency: 2,
      finishOnError: true,
      rate: { count: 1, per: 100 },
      scheduler,
    });
    expect(run('1@0 2@0', (job, scheduler) => create(job, options(scheduler)), { 1: -5 }).output).toBe(
      '1 failed@5',
    );
  });

  test('unsubscribing releases every call, and one that project starts meanwhile is never subscribed', () => {
    const [source, results] = [new Subject(), upTo(3).map(() => counted(NEVER))];
    const project = (x) => (x === 2 && seen.subscription.unsubscribe(), results[x]);
    const seen = watch(source.pipe(create(project, { concurrency: 3 })));
    upTo(3).forEach((x) => source.next(x));
    expect(results.map(({ opened, released }) => [opened, released])).toEqual([
      [1, 1],
      [1, 1],
      [0, 0],
    ]);
  });

  test('releases a stream that project returns as the subscriber leaves', async () => {
    const [source, log] = [new Subject(), { read: 0, released: 0 }];
    const seen = watch(
      source.pipe(create(() => (seen.subscription.unsubscribe(), pullable['web stream'](log)))),
    );
    source.next(0);
    await settle();
    expect(log).toEqual({ read: 0, released: 1 });
  });
});

describe('rate', () => {
  test('a pause that a subscriber lifts reads only what the weights allow', () => {
    const [probe, log, first] = [createProbe(), { read: 0 }, new Subject()];
    const rate = { count: 100_000, per: 60_000, weight: () => 10_000 };
    let pause;
    const project = (row) => (row === 0 ? ((pause = probe.pause()), first) : NEVER);
    const rows = pull(pullable.iterable(log));
    watch(rows.pipe(probe.pauses, concurrentMap(project, { rate, scheduler: new Clock() })), () =>
      pause.unsubscribe(),
    );
    first.next();
    expect(log.read).toBe(12);
  });

  test.each([
    [0.05, 1, 20],
    [0.0001, 1, 10_000],
    [0.1, 3, 30],
    [0.050000001, 1, 19],
    [1e11 + 1, 1e12, 9],
  ])('with weights of %p and a count of %p, %p calls start in every window', (weight, count, calls) => {
    const scheduler = new Clock();
    const rate = { count, per: 10, weight: () => weight };
    const seen = watch(from(upTo(4 * calls)).pipe(concurrentMap((x) => [x], { rate, scheduler })));
    for (const windows of [1, 2, 3]) {
      expect(seen.values.length).toBe(windows * calls);
      scheduler.advance(10);
    }
  });

  function startsUnder(scheduler, meddle, rate = { count: 2, per: 100 }) {
    const [source, starts] = [new Subject(), []];
    watch(source.pipe(concurrentMap(() => (starts.push(scheduler.time), EMPTY), { rate, scheduler })));
    meddle(() => source.next(0));
    scheduler.advance(1000);
    return starts;
  }

  test('a frozen clock makes no wait longer than per', () => {
    const scheduler = Object.assign(new Clock(), { now: () => 5 });
    expect(startsUnder(scheduler, (send) => upTo(5).forEach(send))).toEqual([0, 0, 100, 100, 200]);
    const other = Object.assign(new Clock(), { now: () => 5 });
    expect(startsUnder(other, (send) => upTo(3).forEach(send), { count: 1, per: 1 })).toEqual([0, 1, 2]);
  });

  test.each([
    ['before the wait', 2, 5000],
    ['during it', 3, 5000],
    ['during it, by less than the wait', 3, 30],
  ])('nor does a clock that is set back %s', (_, sentBefore, amount) => {
    const scheduler = new Clock();
    const meddle = (send) => upTo(5).forEach((i) => (i === sentBefore && (scheduler.skew = -amount), send()));
    expect(startsUnder(scheduler, meddle)).toEqual([0, 0, 100, 100, 200]);
  });

  test('a timer that fires a millisecond early lets nothing start early', () => {
    const scheduler = new Clock();
    expect(startsUnder(scheduler, (send) => (upTo(3).forEach(send), (scheduler.skew = -1)))).toEqual([
      0, 0, 101,
    ]);
  });

  test('a start leaves the window after exactly per, with no timer', () => {
    const scheduler = new Clock();
    scheduler.advance(7);
    expect(
      startsUnder(scheduler, (send) => (send(), send(), scheduler.advance(100), send(), send())),
    ).toEqual([7, 7, 107, 107]);
    expect(scheduler.started).toBe(0);
  });

  test('a due batch keeps filling, and only a full one pauses the source', () => {
    const [probe, scheduler, source] = [createProbe(), new Clock(), new Subject()];
    const seen = watch(
      source.pipe(
        batchMap(3, (batch) => [batch], { maxWait: 0, rate: { count: 1, per: 50 }, scheduler }),
        probe.here,
      ),
    );
    expect([1, 2, 3, 4].map((x) => (source.next(x), scheduler.advance(1), !probe.isFull))).toEqual([
      true,
      true,
      true,
      false,
    ]);
    scheduler.advance(50);
    expect([seen.values, !probe.isFull]).toEqual([[[1], [2, 3, 4]], true]);
  });

  test('is copied at the call, and refuses a misspelt field', () => {
    const rate = { count: 1, per: 9 };
    const operator = concurrentMap((x) => [x], { rate, scheduler: new Clock() });
    rate.count = 2;
    expect(watch(of(1, 2).pipe(operator)).values).toEqual([1]);
    expect(() => orderedMap(of, { rate: { count: 1, ms: 9 } })).toThrow(
      'orderedMap: unknown option ms (9); it takes count, per',
    );
    expect(() => orderedMap(of, { rate: 9 })).toThrow(
      'rate must be an object, such as { count: 10, per: 1000 }, got 9',
    );
  });
});

// prettier-ignore
pinEach([
  ['a due batch keeps filling', batchMap(50, after(100), { maxWait: 0 }), '1 19ms 2 19ms 3 19ms 4 19ms 5', '100ms a 99ms e', '^', { values }],
  ['the rest, then the error', batchMap(2, after(3)), '123#', '----c--(d#)', '^--!', { values }],
  ['without flushOnError the error comes at once', batchMap(2, after(3), { flushOnError: false }), '123#', '---#', '^--!'],
  ['an empty source', batchMap(2, after(3)), '-|', '-|', '^!'],
  ['a batch that is not due waits, though the worker is free', batchMap(2, after(1)), '123-----|', '--c------(d|)', '^-------!', { values }],
  ['the batch after one that was due and filled up is not due', batchMap(2, after(5), { maxWait: 1 }), '1-2--34', '------a----f----g', '^', { values, full: ['-----^!'] }],
  ['maxIdle', batchMap(9, after(1), { maxIdle: 2 }), '12----|', '----c-|', '^-----!', { values }],
  ['an error from weight does not wait', batchMap(9, after(5), { maxWeight: 1, weight: (x) => 2 - x }), '13', '-#', '^!', { error: new RangeError('batchMap: the result of weight must be a number >= 0, got -1') }],
  ["a later worker's error comes at once", orderedMap((x) => (x === 1 ? after(9)(x) : failsAfter(1)), { concurrency: 2 }), '12', '--#', '^-!', { full: ['-^!'] }],
  ['the index counts the calls', orderedMap((_, index) => [index]), 'ab|', '01|', '^-!'],
]);

describe('the pause of its source', () => {
  test('an endless source stops each time, also when it has just been woken', () => {
    const [probe, log, { calls, project }] = [createProbe(), { read: 0, released: 0 }, byHand()];
    const seen = watch(pull(pullable.iterable(log)).pipe(batchMap(5, project), probe.here));
    for (const done of upTo(3)) {
      expect([calls.length, log.read, !probe.isFull]).toEqual([done + 1, done * 5 + 11, false]);
      calls[done].complete();
    }
    seen.subscription.unsubscribe();
    expect([log, !probe.isFull]).toEqual([{ read: 26, released: 1 }, true]);
  });

  test('is not begun by a batch that is only due, since that can take more', () => {
    const [probe, scheduler, source, { project }] = [createProbe(), new Clock(), new Subject(), byHand()];
    watch(source.pipe(batchMap(2, project, { scheduler, maxWait: 0 }), probe.here));
    const isOpenAfter = (x) => (source.next(x), scheduler.advance(1), !probe.isFull);
    expect([1, 2, 3].map(isOpenAfter)).toEqual([true, true, false]);
  });

  test('is never begun by work that is done at once', () => {
    let changes;
    const client = pausable(
      (subscriber, paused$) => ((changes = watch(paused$)), from(upTo(5)).subscribe(subscriber)),
    );
    expect(valuesOf(client.pipe(orderedMap((x) => of(x))))).toEqual(upTo(5));
    expect(changes.values).toEqual([false]);
  });

  test('stops a source that a subscriber lets loose while a result is being emitted', () => {
    const [probe, log, { calls, project }] = [createProbe(), { read: 0, released: 0 }, byHand()];
    const hold = probe.pause();
    const source = merge(of('first'), pull(pullable.iterable(log)).pipe(probe.pauses));
    watch(source.pipe(orderedMap(project, { concurrency: 3 })), () => hold.unsubscribe());
    calls[0].next('go');
    expect([calls.length, log.read]).toEqual([3, 3]);
  });
});

describe('maxBuffer', () => {
  const advice =
    '; the source does not pause: make it with pull or pausable, and use broadcast where a Subject, share, connect, groupBy or an operator with its own observer stands between';

  test.each([
    ['orderedMap', orderedMap(() => NEVER, { maxBuffer: 3 }), 5, 'a free worker'],
    ['batchMap', batchMap(2, () => NEVER, { maxBuffer: 3 }), 6, 'a free worker'],
    ['batchMap', batchMap(9, () => NEVER, { maxBuffer: 3 }), 4, 'a full batch'],
  ])('of %s names what ends backpressure', (name, operator, produced, waitingFor) => {
    const source = endless();
    const { end } = watch(source.pipe(operator));
    expect([end instanceof BufferLimitError, end.limit, source.produced]).toEqual([true, 3, produced]);
    expect(end.message).toBe(`${name}: maxBuffer of 3 exceeded while waiting for ${waitingFor}${advice}`);
  });

  test('has room again for as many results as have gone', () => {
    const [source, { calls, project }] = [new Subject(), byHand()];
    const seen = watch(source.pipe(orderedMap(project, { concurrency: 2, maxBuffer: 2 })));
    source.next(0);
    for (const i of [1, 2]) {
      source.next(i);
      upTo(3).forEach((x) => calls[i].next(x));
      calls[i - 1].complete();
    }
    expect([seen.values.length, seen.end]).toEqual([6, 'open']);
  });

  test("counts the results that wait, but for each worker's first", () => {
    const [source, { calls, project }] = [new Subject(), byHand()];
    const seen = watch(source.pipe(orderedMap(project, { concurrency: 2, maxBuffer: 1 })));
    source.next(0);
    for (const i of [1, 2, 3]) {
      source.next(i);
      ['a', 'b'].forEach((x) => calls[i].next(x));
      if (i < 3) calls[i - 1].complete();
    }
    expect(seen.end).toBe('open');
    calls[3].next('c');
    expect(seen.end).toEqual(new BufferLimitError('orderedMap', 1, 'an earlier result'));
  });
});

describe('workers', () => {
  test('only two have started when the first result comes', () => {
    const first = new Subject();
    const project = jest.fn((x) => (x === 0 ? first : [x]));
    const started = [];
    const seen = watch(from(upTo(10_000)).pipe(orderedMap(project, { concurrency: 2 })), () =>
      started.push(project.mock.calls.length),
    );
    first.next(0);
    first.complete();
    expect([started[0], seen.values.length, seen.end]).toEqual([2, 10_000, 'complete']);
  });

  test('200,000 synchronous tasks behind a slow one', () => {
    const first = new Subject();
    const seen = watch(from(upTo(200_001)).pipe(orderedMap((x) => (x === 0 ? first : of(x)))));
    first.complete();
    expect([seen.values.length, seen.end]).toEqual([200_000, 'complete']);
  });

  test('promises keep their order, and a rejection cancels the rest', async () => {
    const settlers = [];
    const project = () => new Promise((resolve, reject) => settlers.push({ resolve, reject }));
    const seen = watch(from(upTo(9)).pipe(orderedMap(project, { concurrency: 3 })));
    settlers[1].resolve('b');
    await settle();
    expect([seen.values, settlers.length]).toEqual([[], 3]);
    settlers[0].resolve('a');
    await settle();
    const reports = await reportedTo('onStoppedNotification', () => {
      settlers[4].reject(boom);
      settlers[2].resolve('c');
      settlers[3].reject('later');
    });
    expect([seen.values, seen.end, settlers.length, reports.map(({ error }) => error)]).toEqual([
      ['a', 'b'],
      boom,
      5,
      ['later'],
    ]);
  });

  test.each(Object.entries(pullable))(
    'a result that is a %s is read one ahead until its turn',
    async (_, create) => {
      const [first, log] = [new Subject(), { read: 0, released: 0 }];
      const input = create(log);
      const seen = watch(of(first, input).pipe(orderedMap(identity, { concurrency: 2 }), take(3)));
      await settle();
      expect(log.read - (input.readableLength ?? 0)).toBe(1);
      first.complete();
      await settle();
      expect([seen.values, log.released]).toEqual([[0, 1, 2], 1]);
    },
  );

  test('an endless synchronous result stops when the subscriber has enough, and no job starts after that', () => {
    const project = jest.fn(endless);
    const first = new Subject();
    const seen = watch(
      of(0, 1, 2).pipe(
        orderedMap((x) => (x ? project() : first)),
        take(2),
      ),
    );
    first.complete();
    expect([seen.values, project.mock.calls.length]).toEqual([[0, 1], 1]);
  });

  test('a result that a subscriber pushes comes after the one being emitted, and before the next worker', () => {
    const { calls, project } = byHand();
    const log = [];
    watch(of(1, 2).pipe(orderedMap(project, { concurrency: 2 })), (x) => {
      if (x === 'a') [calls[0].next('b'), calls[0].complete()].forEach(noop);
      log.push(x);
    });
    calls[1].next('c');
    calls[0].next('a');
    expect(log).toEqual(['a', 'b', 'c']);
  });

  test("a source's error that a failed write overtakes is reported", async () => {
    const { calls, project } = byHand();
    const seen = watch(
      concat(
        of(1),
        throwError(() => 'source'),
      ).pipe(orderedMap(project)),
    );
    const reports = await reportedTo('onStoppedNotification', () => calls[0].error(boom));
    expect([seen.end, reports.map(({ error }) => error)]).toEqual([boom, ['source']]);
  });

  test.each([
    ['completes', EMPTY],
    ['fails', throwError(() => boom)],
  ])(
    'nothing is reported when the source %s and the subscriber leaves at the last result',
    async (_, ending) => {
      const run = () =>
        watch(
          concat(of(1), ending).pipe(
            batchMap(2, (batch) => [batch]),
            take(1),
          ),
        );
      const reports = await reportedTo('onStoppedNotification', run);
      expect(reports.filter(({ kind }) => kind === 'E')).toEqual([]);
    },
  );

  test('a result that is no input is an error', () => {
    expect(watch(of(1).pipe(orderedMap(noop))).end.message).toBe(
      'orderedMap: the result of project must be an Observable, promise, iterable or stream, got undefined',
    );
  });
});

describe('a job that reads an open window', () => {
  function saveWindows(operator) {
    const clock = new Clock();
    const source = counted(from(upTo(99)).pipe(concatMap((x) => taking(clock, 1, x))));
    const saved = [];
    const save = (window, index) =>
      window.pipe(
        toArray(),
        concatMap((rows) => taking(clock, 3, rows)),
        concatMap((rows) => (index === 0 ? explode() : (saved.push(rows), of(rows.length)))),
      );
    const log = timeline(
      clock,
      pull(source).pipe(windowCount(8), operator(save, { concurrency: 3, finishOnError: true })),
    );
    clock.advance(16);
    const released = source.released;
    clock.advance(999);
    return { log, saved, released };
  }

  function failBeside(job, options) {
    const jobs = new Subject();
    const source = counted(jobs);
    const project = jest.fn((one) => one);
    const seen = watch(
      source.pipe(concurrentMap(project, { concurrency: Infinity, finishOnError: true, ...options })),
    );
    jobs.next(job);
    jobs.next(defer(explode));
    return { jobs, source, seen, project };
  }

  test('the open window is saved, and then the error is emitted', () => {
    const saved = [upTo(16).slice(8)];
    expect(saveWindows(concurrentMap)).toEqual({
      log: ['8@19', 'boom@19'],
      saved,
      released: 1,
    });
    expect(saveWindows(orderedMap)).toEqual({ log: ['boom@19'], saved, released: 1 });
  });

  test('the source is released at its next value, which is dropped', () => {
    const { jobs, source, seen, project } = failBeside(NEVER);
    expect(source.released).toBe(0);
    jobs.next(of(1));
    expect([source.released, project.mock.calls.length, seen.end]).toEqual([1, 2, 'open']);
  });

  test('or when those jobs have ended, though others go on', () => {
    const [jobs, window] = [new Subject(), new Subject()];
    const source = counted(jobs);
    const project = (job) => (job === 'slow' ? NEVER : job === 'bad' ? explode() : job);
    watch(source.pipe(concurrentMap(project, { concurrency: Infinity, finishOnError: true })));
    [window.pipe(take(1)), 'slow', 'bad'].forEach((job) => jobs.next(job));
    expect(source.released).toBe(0);
    window.next(1);
    expect(source.released).toBe(1);
  });

  test('and at once if the failed job was the only such job', () => {
    expect(failBeside(new Promise(() => {})).source.released).toBe(1);
  });

  test("the source's completion does not hide the error", () => {
    const window = new Subject();
    const { jobs, seen } = failBeside(window);
    jobs.complete();
    window.complete();
    expect(seen.end).toBe(boom);
  });

  test.each([true, false])("nor does the source's own error, with flushOnError %s", async (flushOnError) => {
    const window = new Subject();
    const { jobs, seen } = failBeside(window, { flushOnError });
    const reports = await reportedTo('onStoppedNotification', () => jobs.error('later'));
    expect([seen.end, reports.map(({ error }) => error)]).toEqual(['open', ['later']]);
    window.complete();
    expect(seen.end).toBe(boom);
  });
});
