import { batchCount, batchMap, BufferLimitError, createValve, orderedMap, pull } from 'more-rxjs';
import {
  BehaviorSubject,
  concat,
  EMPTY,
  filter,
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
} from 'rxjs';
import { Clock } from '../support/clock';
import { pin, pinEach, pinPairs } from '../support/pin';
import { reportedTo } from '../support/reports';
import { boom, byHand, counted, endless, pullable, settle, upTo, valuesOf, watch } from '../support/streams';

const after = (ms) => (job) => timer(ms).pipe(map(() => job));
const failsAfter = (ms) =>
  concat(
    timer(ms).pipe(filter(() => false)),
    throwError(() => 'error'),
  );
const values = { a: [1], b: [2], c: [1, 2], d: [3], e: [2, 3, 4, 5], f: [2, 3], g: [4] };

// prettier-ignore
pinEach([
  ['known answer: a due batch keeps filling', batchMap(50, after(100), { maxWait: 0 }), '1 19ms 2 19ms 3 19ms 4 19ms 5', '100ms a 99ms e', '^', { values }],
  ['known answer: the rest, then the error', batchMap(2, after(3)), '123#', '----c--(d#)', '^--!', { values }],
  ['without flushOnError the error comes at once', batchMap(2, after(3), { flushOnError: false }), '123#', '---#', '^--!'],
  ['an empty source', batchMap(2, after(3)), '-|', '-|', '^!'],
  ['a batch that is not due waits, though the worker is free', batchMap(2, after(1)), '123-----|', '--c------(d|)', '^-------!', { values }],
  ['the batch after one that was due and filled up is not due', batchMap(2, after(5), { maxWait: 1 }), '1-2--34', '------a----f----g', '^', { values }],
  ['maxIdle', batchMap(9, after(1), { maxIdle: 2 }), '12----|', '----c-|', '^-----!', { values }],
  ['an error from weight does not wait', batchMap(9, after(5), { maxWeight: 1, weight: (x) => 2 - x }), '13', '-#', '^!', { error: new RangeError('batchMap: the result of weight must be a number >= 0, got -1') }],
  ["a later worker's error comes at once", orderedMap((x) => (x === 1 ? after(9)(x) : failsAfter(1)), { concurrency: 2 }), '12', '--#', '^-!'],
  ['the index counts the calls', orderedMap((_, index) => [index]), 'ab|', '01|', '^-!'],
]);

pin({
  title: 'the batch after a due one that overflowed starts its own wait',
  inputs: { source: '1-2-----3' },
  call: ({ source }) => source.pipe(batchMap(9, after(6), { maxWait: 3, maxWeight: 4, weight: identity })),
  output: '---------c-------d',
  subscriptions: { source: '^' },
  values,
});

describe.each([
  ['batchCount', (flushOn) => batchCount(Infinity, { flushOn })],
  ['batchMap', (flushOn) => batchMap(Infinity, (batch) => [batch], { flushOn })],
])('flushOn of %s', (_, create) => {
  const call = (A, B) => A.pipe(create(B));
  // prettier-ignore
  pinPairs([
    ['makes the open batch due, and no later one', call, ['-1---2-|', 'x--xx|'], '---a---(b|)', ['^------!', '^----!'], { values }],
    ['is released with the source', call, ['1|', '-'], '-(a|)', ['^!', '^!'], { values }],
    ['its error is the error, at once', call, ['1---|', '--#'], '--#', ['^-!', '^-!']],
  ]);

  test('may speak or fail while it is subscribed', () => {
    const source = counted(of(1, 2));
    expect(valuesOf(source.pipe(create(new BehaviorSubject(0))))).toEqual([[1, 2]]);
    expect([watch(source.pipe(create(throwError(() => boom)))).end, source.opened]).toEqual([boom, 1]);
  });
});

test('flushOn with no open batch, while the worker is busy, makes nothing due', () => {
  const [source, flushOn, { calls, project, jobs }] = [new Subject(), new Subject(), byHand()];
  watch(source.pipe(batchMap(2, project, { flushOn })));
  [1, 2].forEach((x) => source.next(x));
  flushOn.next();
  source.next(3);
  calls[0].complete();
  expect(jobs()).toEqual([[1, 2]]);
});

describe('the valve', () => {
  test('known answer: an endless source stops each time, from inside the opening too', () => {
    const [valve, log, { calls, project }] = [createValve(), { read: 0, released: 0 }, byHand()];
    const seen = watch(pull(pullable.iterable(log), { valve }).pipe(batchMap(5, project, { valve })));
    for (const done of upTo(3)) {
      expect([calls.length, log.read, valve.isOpen]).toEqual([done + 1, done * 5 + 11, false]);
      calls[done].complete();
    }
    seen.subscription.unsubscribe();
    expect([log, valve.isOpen]).toEqual([{ read: 26, released: 1 }, true]);
  });

  test('is not closed by a batch that is only due, since that can take more', () => {
    const [valve, scheduler, source, { project }] = [createValve(), new Clock(), new Subject(), byHand()];
    watch(source.pipe(batchMap(2, project, { valve, scheduler, maxWait: 0 })));
    const isOpenAfter = (x) => (source.next(x), scheduler.advance(1), valve.isOpen);
    expect([1, 2, 3].map(isOpenAfter)).toEqual([true, true, false]);
  });

  test('is never touched by work that is done at once', () => {
    const valve = createValve();
    const changes = watch(valve.open$);
    expect(valuesOf(pull(upTo(5), { valve }).pipe(orderedMap((x) => of(x), { valve })))).toEqual(upTo(5));
    expect(changes.values).toEqual([true]);
  });

  test('stops a source that a subscriber lets loose while a result is being emitted', () => {
    const [valve, log, { calls, project }] = [createValve(), { read: 0, released: 0 }, byHand()];
    const hold = valve.close();
    const source = merge(of('first'), pull(pullable.iterable(log), { valve }));
    watch(source.pipe(orderedMap(project, { valve, concurrency: 3 })), () => hold.unsubscribe());
    calls[0].next('go');
    expect([calls.length, log.read]).toEqual([3, 3]);
  });

  test.each([
    ['a failed write', ({ calls }) => calls[0].error(boom)],
    ['the end of the work', ({ calls }) => upTo(3).forEach((i) => calls[i].complete())],
  ])('is let go after %s', (_, finish) => {
    const [valve, work] = [createValve(), byHand()];
    const seen = watch(pull([1, 2, 3], { valve }).pipe(batchMap(1, work.project, { valve })));
    finish(work);
    expect([valve.isOpen, seen.subscription.closed]).toEqual([true, true]);
  });

  test('is let go though the subscriber leaves on hearing it close', () => {
    const [valve, source] = [createValve(), new Subject()];
    const seen = watch(source.pipe(orderedMap(() => NEVER, { valve })));
    watch(valve.open$, (isOpen) => isOpen || seen.subscription.unsubscribe());
    source.next(1);
    expect(valve.isOpen).toBe(true);
  });

  test('is let go in the end, though it was opened and closed again by one who heard it close', () => {
    const [valve, source, { calls, project }] = [createValve(), new Subject(), byHand()];
    watch(source.pipe(orderedMap(project, { valve, concurrency: 2 })));
    [1, 2, 3].forEach((x) => source.next(x));
    watch(valve.open$.pipe(filter(Boolean), take(1)), () => source.next(4));
    upTo(4).forEach((i) => calls[i].complete());
    expect([calls.length, valve.isOpen]).toEqual([4, true]);
  });

  test('needs a batch that can fill', () => {
    const options = { valve: createValve(), maxWait: 1 };
    expect(() => batchMap(Infinity, of, options)).toThrow(
      new RangeError('batchMap: size must be finite with a valve, unless maxWeight is set, got Infinity'),
    );
    expect(
      valuesOf(of(1).pipe(batchMap(Infinity, of, { ...options, maxWeight: 5, weight: identity }))),
    ).toEqual([[1], 0]);
  });
});

describe('maxBuffer', () => {
  const advice = '; to hold up the source instead, give both ends the same valve option';

  test.each([
    ['orderedMap', orderedMap(() => NEVER, { maxBuffer: 3 }), 5, 'a free worker'],
    ['batchMap', batchMap(2, () => NEVER, { maxBuffer: 3 }), 6, 'a free worker'],
    ['batchMap', batchMap(9, () => NEVER, { maxBuffer: 3 }), 4, 'a full batch'],
  ])('of %s points to the valve', (name, operator, produced, waitingFor) => {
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
  test('known answer: only two have started when the first result comes', () => {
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

  test('known answer: 200,000 synchronous tasks behind a slow one', () => {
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
