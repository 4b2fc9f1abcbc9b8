import { tz } from '@date-fns/tz';
import { addDays, addMonths, addWeeks, endOfDay, startOfDay, startOfISOWeek, startOfMonth } from 'date-fns';
import { batchByTime, BufferLimitError, OutOfOrderError, pull } from 'more-rxjs';
import { concat, from, identity, map, NEVER, of, Subject, take, throwError } from 'rxjs';
import drawn from '../../marbles/batchByTime';
import { Clock, EventLoop, playing, timeline } from '../support/clock';
import { createProbe } from '../support/probe';
import { boom, explode, upTo, valuesOf, watch } from '../support/streams';
import { pinDrawn } from '../support/pin';

pinDrawn(drawn);

const show = ({ key, start, end, values, total }) =>
  `${key ? `${key} ` : ''}${start}-${end}:${values?.map((x) => x.time ?? x) ?? total}`;
const batches = (times, options, time = identity) =>
  watch(from(times).pipe(batchByTime(time, options), map(show)));
const keyed = (text) => text.split(' ').map((word) => ({ key: word[0], time: Number(word.slice(1)) }));
const byKey = (text, options) =>
  batches(keyed(text), { ...options, key: ({ key }) => key }, ({ time }) => time).values;
const tens = (time) => [Math.floor(time / 10) * 10, Math.floor(time / 10) * 10 + 10];
const counting = { seed: () => 0, reduce: (count) => count + 1 };

// prettier-ignore
test.each([
  ['lag lets a value come out of order', [3, 12, 8, 25], { duration: 10, lag: 5 }, '0-10:3,8 10-20:12 20-30:25'],
  ['batches overlap, also before 0', [-1, 4, 7], { duration: 10, step: 5 }, '-10-0:-1 -5-5:-1,4 0-10:4,7 5-15:7'],
  ['a value exactly gap after the last starts a session', [1, 5, 9, 14, 15], { gap: 5 }, '1-14:1,5,9 14-20:14,15'],
  ['offset moves the starts', [2, 3, 13], { duration: 10, offset: 3 }, '-7-3:2 3-13:3 13-23:13'],
  ['a value at the mark is not late', [9, 4], { duration: 10, lag: 5 }, '0-10:4,9'],
  ['a long jump costs no empty batches', [0, 1e15], { duration: 1 }, '0-1:0 1000000000000000-1000000000000001:1000000000000000'],
  ['reduce folds in time order', [2, 1, 3], { duration: 9, lag: 5, seed: () => 'x', reduce: (text, t) => text + t }, '0-9:x123'],
  ['a late value can be dropped', [3, 12, 8, 13], { duration: 10, outOfOrder: 'drop' }, '0-10:3 10-20:12,13'],
  ['an empty source', [], { duration: 1 }, ''],
])('%s', (_, times, options, expected) => {
  const { values, end } = batches(times, options);
  expect([values.join(' '), end]).toEqual([expected, 'complete']);
});

test('a value within lag joins two stretches of one key into one session', () => {
  expect(byKey('a1 b2 a9 a5 b30', { gap: 5, lag: 4 })).toEqual(['b 2-7:2', 'a 1-14:1,5,9', 'b 30-35:30']);
});

test('batches that end together come in the order of their first values', () => {
  expect(byKey('b2 a1 b3 a3', { duration: 9, lag: 1 })).toEqual(['a 0-9:1,3', 'b 0-9:2,3']);
  expect(byKey('a1 b2 b3 a3', { gap: 5 })).toEqual(['a 1-8:1,3', 'b 2-8:2,3']);
});

test('with a fractional duration, every value is in exactly one batch, and within its bounds', () => {
  const times = upTo(300).map((i) => i / 10);
  const all = valuesOf(from(times).pipe(batchByTime(identity, { duration: 0.1 })));
  expect(all.flatMap(({ values }) => values)).toEqual(times);
  expect(all.filter(({ start, end, values }) => values.some((time) => time < start || time >= end))).toEqual(
    [],
  );
});

test('a Date is a time, and start and end are numbers', () => {
  const date = new Date(61_000);
  expect(valuesOf(of(date).pipe(batchByTime(identity, { duration: 60_000 })))).toStrictEqual([
    { key: undefined, start: 60_000, end: 120_000, values: [date] },
  ]);
});

describe('errors name their cause', () => {
  test('a late value', () => {
    const { values, end } = batches([3, 12, 8, 25], { duration: 10 });
    expect(values).toEqual(['0-10:3']);
    expect(end).toBeInstanceOf(OutOfOrderError);
    expect(end.message).toBe(
      'batchByTime: the time 8 is late, since only times from 12 on were still allowed; raise lag, or set outOfOrder',
    );
    expect(end.stack).toContain(end.message);
    expect(end).toMatchObject({ operator: 'batchByTime', inputIndex: 0, key: 8, previousKey: 12 });
  });

  // prettier-ignore
  test.each([
    [[30, 20], { duration: 60, lag: 5 }, 'from 25 on', true],
    [[30, 20], { period: tens, lag: 5 }, 'from 25 on', true],
    [[30, 19], { period: tens, lag: 5 }, 'from 25 on', false],
    [[10, 7], { gap: 5 }, 'from 10 on', true],
    [[10, 5], { gap: 5 }, 'from 10 on', false],
    [[30, 19], { duration: 10, lag: 5, acceptWhileOpen: true }, 'from 20 on', false],
    [[30, 19], { period: tens, lag: 5, acceptWhileOpen: true }, 'from 20 on', false],
    [[10, 7, 2], { gap: 5, acceptWhileOpen: true }, 'after 2', false],
  ])('of %p with %p says that times %s were allowed; names acceptWhileOpen: %p', (times, options, allowed, helps) => {
    const { message } = batches(times, options).end;
    expect(message).toContain(`the time ${times.at(-1)} is late, since only times ${allowed} were`);
    expect(message.includes('acceptWhileOpen')).toBe(helps);
  });

  test.each([[0], [1e9]])('a step that is too small, before any batch is opened, with a lag of %p', (lag) => {
    const seed = jest.fn();
    const source = concat(of(1), NEVER);
    const { end } = watch(
      source.pipe(batchByTime(identity, { duration: 86_400_000, step: 1, lag, ...counting, seed })),
    );
    expect([end instanceof BufferLimitError, seed.mock.calls]).toEqual([true, []]);
    expect(end.message).toMatch(/; raise step, since one value is in 86400000 batches$/);
  });

  test('but not for a value that is in just maxBuffer batches', () => {
    const endOf = (time) => batches([time], { duration: 5, step: 2, maxBuffer: 2 }).end;
    expect([endOf(1), endOf(0).message]).toEqual(['complete', expect.stringContaining('raise step')]);
  });

  test('unless a function receives it', () => {
    const outOfOrder = jest.fn();
    expect(batches([12, 8], { duration: 10, outOfOrder }).values).toEqual(['10-20:12']);
    expect(outOfOrder.mock.calls).toEqual([[8]]);
  });

  test.each([
    ['12', TypeError, /a finite number or a valid Date \(for text, use Date.parse\), got "12"/],
    [undefined, TypeError, /got undefined/],
    [5n, TypeError, /got 5/],
    [NaN, RangeError, /got NaN/],
    [Infinity, RangeError, /got Infinity/],
    [new Date(NaN), RangeError, /got Date NaN/],
    [1e300, RangeError, /small enough/],
  ])('a time of %p', (time, Kind, message) => {
    for (const options of [{ duration: 1 }, { gap: 1 }]) {
      const { end } = batches([time], options);
      expect(end).toBeInstanceOf(Kind);
      expect(end.message).toMatch(/^batchByTime: the result of time must be/);
      expect(end.message).toMatch(message);
    }
  });

  test('more than maxBuffer, where with reduce an open batch counts as one', () => {
    expect(batches([1, 2, 11, 12], { duration: 10, maxBuffer: 2 }).end).toBe('complete');
    expect(batches([1, 2, 3], { duration: 10, maxBuffer: 2 }).end.message).toBe(
      'batchByTime: maxBuffer of 2 exceeded while waiting for the end of a batch; to keep only totals, set seed and reduce',
    );
    expect(batches(upTo(50), { duration: 10, maxBuffer: 1, ...counting }).end).toBe('complete');
    expect(batches([1, 2], { duration: 10, key: identity, maxBuffer: 1, ...counting }).end).toBeInstanceOf(
      BufferLimitError,
    );
    expect(batches([1, 2, 3], { duration: 10, lag: 9, maxBuffer: 2, ...counting }).end).toBeInstanceOf(
      BufferLimitError,
    );
    expect(batches([1], { duration: 1e12, step: 1, maxBuffer: 99 }).end).toBeInstanceOf(BufferLimitError);
  });

  test.each([['key'], ['seed'], ['reduce']])(
    'an error from %s is emitted as it is, and flushes nothing',
    (name) => {
      expect(batches([1], { duration: 9, flushOnError: true, ...counting, [name]: explode })).toMatchObject({
        values: [],
        end: boom,
      });
    },
  );
});

test("flushOnError emits the unfinished batches before the source's error", () => {
  const failing = concat(
    of(2, 1),
    throwError(() => boom),
  );
  const seen = watch(failing.pipe(batchByTime(identity, { gap: 5, lag: 9, flushOnError: true }), map(show)));
  expect(seen).toMatchObject({ values: ['1-7:1,2'], end: boom });
});

test('no callback runs after the subscriber has left', () => {
  const reduce = jest.fn();
  watch(of(1, 11, 21).pipe(batchByTime(identity, { duration: 10, lag: 99, seed: () => 0, reduce }), take(1)));
  expect(reduce).toHaveBeenCalledTimes(1);
});

describe('with acceptWhileOpen', () => {
  const acceptWhileOpen = true;

  // prettier-ignore
  test.each([
    [[30, 20], { duration: 60, lag: 5 }, '0-60:20,30', []],
    [[12, 3, 16, 4], { duration: 10, lag: 5 }, '0-10:3 10-20:12,16', [4]],
    [[12, 7], { duration: 10, step: 5 }, '5-15:7,12 10-20:12', []],
    [[10, 7, 1], { gap: 5 }, '7-15:7,10', [1]],
    [[10, 3], { gap: 8, lag: 2 }, '3-18:3,10', []],
    [[2, 3, 1], { duration: 9, seed: () => 'x', reduce: (text, t) => text + t }, '0-9:x231', []],
  ])('%p with %p gives %s', (times, options, expected, late) => {
    const outOfOrder = jest.fn();
    expect(batches(times, { ...options, acceptWhileOpen, outOfOrder }).values.join(' ')).toBe(expected);
    expect(outOfOrder.mock.calls.flat()).toEqual(late);
  });

  test('a session may overlap one that has been emitted', () => {
    expect(byKey('a0 a1 a2 b7 a4 a0', { gap: 5, acceptWhileOpen })).toEqual([
      'a 0-7:0,1,2',
      'a 0-9:0,4',
      'b 7-12:7',
    ]);
  });

  test('batches that end together come in the order opened', () => {
    expect(byKey('b5 a1', { duration: 9, acceptWhileOpen })).toEqual(['b 0-9:5', 'a 0-9:1']);
  });

  test.each([
    [true, ['a 0-10000:0', 'b 5000-26000:5000,9000,16000']],
    [false, ['a 0-10000:0', 'b 5000-15000:5000', 'b 16000-26000:16000']],
  ])("set to %p, another key's session that a silence ends", (acceptWhileOpen, expected) => {
    const scheduler = new Clock();
    const options = { gap: 10_000, key: ({ key }) => key, maxIdle: 1000, outOfOrder: 'drop', scheduler };
    const source = playing(scheduler, 'a0@0 b5000@1 b9000@6000 b16000@6001').pipe(
      map((word) => keyed(word)[0]),
    );
    const seen = watch(
      source.pipe(
        batchByTime(({ time }) => time, { ...options, acceptWhileOpen }),
        map(show),
      ),
    );
    scheduler.advance(1e6);
    expect(seen.values).toEqual(expected);
  });
});

describe('with period', () => {
  const inBerlin = (startOf, add) => (time) => {
    const start = startOf(time, { in: tz('Europe/Berlin') });
    return [start, startOf(add(start, 1))];
  };
  const HOUR = 3_600_000;
  const hourly = (first, count) => upTo(count).map((hour) => Date.parse(first) + hour * HOUR);
  const sizesOf = (times, period) =>
    valuesOf(from(times).pipe(batchByTime(identity, { period }))).map(({ values }) => values.length);

  test('a day in Berlin ends at its own midnight', () => {
    const times = ['03-28T23:30+01:00', '03-29T00:30+01:00', '03-29T23:30+02:00', '03-30T00:30+02:00'];
    expect(
      sizesOf(
        times.map((time) => new Date(`2026-${time}`)),
        inBerlin(startOfDay, addDays),
      ),
    ).toEqual([1, 2, 1]);
  });

  // prettier-ignore
  test.each([
    ['days in spring', startOfDay, addDays, '2026-03-28T00:00+01:00', [24, 23, 24]],
    ['days in autumn', startOfDay, addDays, '2026-10-24T00:00+02:00', [24, 25, 24]],
    ['weeks', startOfISOWeek, addWeeks, '2026-03-16T00:00+01:00', [168, 167, 168]],
    ['months', startOfMonth, addMonths, '2026-09-01T00:00+02:00', [720, 745, 720]],
  ])('the hours of %s, with one call for each', (_, startOf, add, first, sizes) => {
    const period = jest.fn(inBerlin(startOf, add));
    expect(sizesOf(hourly(first, sizes[0] + sizes[1] + sizes[2]), period)).toEqual(sizes);
    expect(period).toHaveBeenCalledTimes(3);
  });

  // prettier-ignore
  test.each([
    ['an end that is the last moment', [86_399_999], (time) => [0, endOfDay(time, { in: tz('UTC') })], RangeError, 'start <= 86399999 < end'],
    ['a start after the time', [1], () => [2, 3], RangeError, 'start <= 1 < end'],
    ['an invalid Date', [1], () => [0, new Date(NaN)], RangeError, 'start <= 1 < end'],
    ['an overlap', [0, 12], (time) => [time - 5, time + 10], RangeError, 'the period before, which ended at 10'],
    ['no array', [1], () => ({ start: 0, end: 2 }), TypeError, '[start, end]'],
    ['text', [1], () => ['0', '2'], TypeError, '[start, end]'],
  ])('%s is an error', (_, times, period, Kind, text) => {
    const { end } = batches(times, { period });
    expect(end).toBeInstanceOf(Kind);
    expect(end.message).toMatch(/^batchByTime: the result of period must be/);
    expect(end.message).toContain(text);
  });
});

describe('with maxIdle', () => {
  test('an endless lag ends nothing', () =>
    expect(play('1@0', { duration: 5, lag: Infinity, maxIdle: 1 })).toBe(''));

  function play(script, options, clock = new Clock()) {
    const log = timeline(
      clock,
      playing(clock, script).pipe(
        map(Number),
        batchByTime(identity, { ...options, scheduler: clock }),
        map(show),
      ),
    );
    clock.advance(2 ** 33);
    expect(clock.timers.size).toBe(0);
    return log.join(' ');
  }

  // prettier-ignore
  test.each([
    ['the last minute comes when its time would have passed', '60000@0 80000@20000', { duration: 60_000, lag: 2000, maxIdle: 1000 }, '60000-120000:60000,80000@62000'],
    ['but not before maxIdle', '9@0', { duration: 10, maxIdle: 50 }, '0-10:9@50'],
    ['a quiet spell within a batch does not emit it twice', '1@0 5@7', { duration: 10, maxIdle: 2 }, '0-10:1,5@12'],
    ['each batch comes at its own time', '1@0 12@0', { duration: 10, lag: 20, maxIdle: 2 }, '0-10:1@18 10-20:12@28'],
    ['the mark stops at the last end, so a replay is not late', '1@0 10@5000 11@5000', { duration: 10, maxIdle: 2 }, '0-10:1@9 10-20:10,11@5009'],
    ['a value within lag can lengthen a session', '1@0 5@0', { gap: 5, lag: 4, maxIdle: 1 }, '1-10:1,5@9'],
    ['and until that has gone, the mark stays', '1@0 5@0 2@7', { gap: 5, lag: 4, maxIdle: 1 }, '1-10:1,2,5@16'],
    ['a batch may be longer than a timer can wait', '0@0', { duration: 2 ** 32, maxIdle: 1 }, '0-4294967296:0@4294967296'],
  ])('%s', (_, script, options, expected) => expect(play(script, options)).toBe(expected));

  test('a value for a batch that has gone is late', () => {
    expect(play('1@0 9@50', { duration: 10, maxIdle: 2 })).toMatch(
      /^0-10:1@9 .*time 9 is late, since only times from 10 on .*raise lag.*@50$/,
    );
  });

  test('silence does not count while the source is paused', () => {
    const [clock, probe, source] = [new Clock(), createProbe(), new Subject()];
    const log = timeline(
      clock,
      pull(source).pipe(
        batchByTime(identity, { gap: 10, maxIdle: 3, scheduler: clock }),
        map(show),
        probe.here,
      ),
    );
    source.next(0);
    for (const open of [2, 4]) {
      clock.advance(open);
      const pause = probe.pause();
      clock.advance(100);
      pause.unsubscribe();
    }
    clock.advance(100);
    expect(log).toEqual(['0-10:0@210']);
  });

  test('the lateness of timers on a busy thread does not add up', async () => {
    const loop = new EventLoop();
    const sessions = batchByTime(identity, { gap: 100, key: identity, maxIdle: 1, scheduler: loop });
    await loop.asRealTime(() => {
      const log = timeline(
        loop,
        concat(from(upTo(90)), NEVER).pipe(
          sessions,
          map(({ key }) => key),
        ),
      );
      const turn = () => (loop.block(8), loop.immediately(turn));
      loop.immediately(turn);
      loop.advance(150);
      expect(log).toHaveLength(90);
    });
  });
});

test('heartbeats with a key of their own end the batches of a quiet feed', () => {
  const source = new Subject();
  const seen = watch(
    source.pipe(
      batchByTime(({ time }) => time, { duration: 10, key: ({ key }) => key }),
      map(show),
    ),
  );
  keyed('a1 h12').forEach((event) => source.next(event));
  expect(seen.values).toEqual(['a 0-10:1']);
});
