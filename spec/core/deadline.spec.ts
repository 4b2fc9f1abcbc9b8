import { PassThrough } from 'node:stream';
import { batchCount, interleave, mergeSorted } from 'more-rxjs';
import { identity, mergeAll, NEVER, queueScheduler, Subject, take } from 'rxjs';
import { Clock } from '../support/clock';
import { pullable, settle, upTo, watch } from '../support/streams';

const HOUR = 3_600_000;

describe.each([
  ['mergeSorted', (source, options) => mergeSorted([NEVER, source], identity, options)],
  ['interleave', (source, options) => interleave([NEVER, source], options)],
])('%s against a silent input', (_, hold) => {
  let scheduler;
  const start = (source, options = {}) => {
    const seen = watch(hold(source, { maxWait: 100, scheduler, ...options }), () =>
      seen.times.push(scheduler.time),
    );
    return Object.assign(seen, { times: [] });
  };
  beforeEach(() => (scheduler = new Clock()));

  test.each([0, HOUR, -HOUR, 30, -20])(
    'each value waits exactly maxWait, though the clock jumps by %p',
    (jump) => {
      const source = new Subject();
      const seen = start(source);
      source.next(1);
      scheduler.advance(40);
      scheduler.skew = jump;
      source.next(2);
      scheduler.advance(500);
      expect(seen.times).toEqual([100, 140]);
    },
  );

  test('a clock that stands still does not make a new value due', () => {
    const source = new Subject();
    const seen = start(source);
    scheduler.now = () => 0;
    source.next(1);
    scheduler.advance(150);
    source.next(2);
    scheduler.advance(150);
    expect(seen.times).toEqual([100, 250]);
  });

  test('values of one moment share a timer, and none is left behind', () => {
    const source = new Subject();
    const seen = start(source);
    expect(scheduler.started).toBe(0);
    upTo(1000).forEach((x) => source.next(x));
    // Three before it is certain that the clock is not just frozen, and one to find that out.
    expect(scheduler.started).toBe(4);
    scheduler.advance(100);
    expect([seen.values, scheduler.timers.size]).toEqual([upTo(1000), 0]);
    source.next(1000);
    seen.subscription.unsubscribe();
    expect(scheduler.timers.size).toBe(0);
  });

  test('the values of a synchronous iterable arrived with it', () => {
    const seen = start(new Set([1, 2, 3]));
    scheduler.advance(500);
    expect(seen.times).toEqual([100, 100, 100]);
    start([]);
    expect(scheduler.started).toBe(1);
  });

  test.each(Object.entries(pullable).slice(1))(
    'a %s is read as fast as it produces, up to the limit',
    async (_, create) => {
      const log = { read: 0, released: 0 };
      const seen = start(create(log), { maxBuffer: 50 });
      await settle();
      expect([seen.end.limit, log, scheduler.timers.size]).toEqual([50, { read: 51, released: 1 }, 0]);
    },
  );

  test('an async input that never yields to the event loop pauses for an overdue timer', async () => {
    const log = { read: 0, released: 0 };
    scheduler.now = () => log.read;
    const seen = start(pullable['async iterable'](log));
    await settle();
    expect(log.read).toBe(102);
    scheduler.advance(100);
    expect(seen.values).toHaveLength(102);
    await settle();
    expect(log.read).toBe(204);
    seen.subscription.unsubscribe();
  });

  test('a scheduler that runs at once', () => {
    const source = new Subject();
    const seen = watch(hold(source, { maxWait: 0, scheduler: queueScheduler }).pipe(take(2)));
    [1, 2].forEach((x) => source.next(x));
    expect(seen).toMatchObject({ values: [1, 2], end: 'complete' });
  });
});

test('a value that passes straight through, or is let go in time, leaves no timer', () => {
  const scheduler = new Clock();
  const [a, b] = [new Subject(), new Subject()];
  watch(interleave([a, b, ['x']], { maxWait: 100, scheduler }));
  a.next(1);
  b.next(2);
  expect([scheduler.started, scheduler.timers.size]).toEqual([1, 0]);
  a.next(3);
  expect(scheduler.started).toBe(1);
  a.next(4);
  expect(scheduler.timers.size).toBe(1);
  b.next(5);
  expect(scheduler.timers.size).toBe(0);
});

test('values that a slow subscriber pushes back each get a timer', () => {
  const scheduler = new Clock();
  const [a, b] = [new Subject(), new Subject()];
  const seen = watch(interleave([a, NEVER, b], { maxWait: 100, scheduler }), (x) => {
    if (x !== 'go') return;
    b.next(1);
    scheduler.skew++;
    b.next(2);
  });
  a.next('go');
  scheduler.advance(100);
  expect(seen.values).toEqual(['go', 1, 2]);
});

test.each([HOUR, -HOUR])('the default scheduler works with fake timers, and a jump of %p', (jump) => {
  jest.useFakeTimers();
  try {
    const source = new Subject();
    const seen = watch(
      mergeSorted([source, NEVER], identity, { maxWait: 100 }).pipe(
        batchCount(9, { maxWait: 50 }),
        mergeAll(),
      ),
    );
    source.next(1);
    jest.setSystemTime(Date.now() + jump);
    jest.advanceTimersByTime(149);
    expect(seen.values).toEqual([]);
    jest.advanceTimersByTime(1);
    expect([seen.values, jest.getTimerCount()]).toEqual([[1], 0]);
  } finally {
    jest.useRealTimers();
  }
});

test('with maxWait a Node stream keeps its order, though it has more at hand than is queued', async () => {
  const scheduler = new Clock();
  const stream = new PassThrough({ objectMode: true });
  const seen = watch(interleave([NEVER, stream], { maxWait: 100, scheduler }));
  [1, 2].forEach((x) => stream.write(x));
  await settle();
  stream.write(3);
  scheduler.advance(100);
  await settle();
  scheduler.advance(100);
  expect(seen.values).toEqual([1, 2, 3]);
});

test('a value that is held after one has passed straight through gets its own timer, and those of the gone are cancelled', () => {
  const scheduler = new Clock();
  const [a, b] = [new Subject(), new Subject()];
  const seen = watch(mergeSorted([a, b], identity, { maxWait: 100, scheduler }));
  const timersAfter = ([input, x]) => (scheduler.advance(10), input.next(x), scheduler.timers.size);
  // prettier-ignore
  expect([[a, 9], [b, 1], [b, 20], [b, 30], [a, 25], [a, 40]].map(timersAfter)).toEqual([1, 1, 1, 2, 1, 1]);
  scheduler.advance(100);
  expect(seen.values).toEqual([1, 9, 20, 25, 30, 40]);
});

test('a cohort keeps its timer until the last of it has gone', () => {
  const scheduler = new Clock();
  const [a, b] = [new Subject(), new Subject()];
  const seen = watch(mergeSorted([a, b], identity, { maxWait: 100, scheduler }));
  upTo(6).forEach((x) => a.next(x));
  scheduler.advance(10);
  a.next(9);
  b.next(4.5);
  scheduler.advance(90);
  expect(seen.values).toEqual([0, 1, 2, 3, 4, 4.5, 5]);
});
