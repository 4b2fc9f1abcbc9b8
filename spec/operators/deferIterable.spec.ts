import { PassThrough, Readable } from 'node:stream';
import { deferIterable, interleave, pull } from 'more-rxjs';
import { NEVER, noop, of, Subject, takeUntil } from 'rxjs';
import drawn from '../../marbles/deferIterable';
import { Clock } from '../support/clock';
import { createProbe } from '../support/probe';
import { reportedTo } from '../support/reports';
import { awaited, boom, explode, iterated, settle, watch } from '../support/streams';
import { pinDrawn } from '../support/pin';

pinDrawn(drawn);

const DONE = { done: true, value: undefined };

const iteratorOf = (iterable) => iterable[Symbol.asyncIterator]();

describe('deferIterable', () => {
  /** Each call of `open` gives the next of these lists, where an Error is a failure. */
  function connections(...lists) {
    const contexts = [];
    async function* open(context) {
      for (const item of lists[contexts.push(context) - 1])
        yield item instanceof Error ? Promise.reject(item) : item;
    }
    return { open, contexts };
  }

  test.each([
    ['an array', () => [1, 2]],
    ['a promise of a stream', async () => Readable.from([1, 2])],
    ['a web stream', () => Readable.toWeb(Readable.from([1, 2]))],
  ])('opens %s for each iteration, and not before', async (_, create) => {
    const open = jest.fn(create);
    const iterable = deferIterable(open);
    await iteratorOf(iterable).return();
    expect(open).not.toHaveBeenCalled();
    const whole = { values: [1, 2], end: 'complete' };
    expect([await iterated(iterable), await awaited(pull(iterable))]).toEqual([whole, whole]);
    expect(open.mock.calls.map(([{ signal, last }]) => [signal.aborted, last])).toEqual([
      [true, undefined],
      [true, undefined],
    ]);
  });

  test('without retry a failure is final', async () => {
    const { open, contexts } = connections([1, boom], [2]);
    expect([await iterated(deferIterable(open)), contexts[0].signal.aborted]).toEqual([
      { values: [1], end: boom },
      true,
    ]);
  });

  test('goes on from the last value, and counts only failures in a row', async () => {
    const { open, contexts } = connections([boom], [1, 2, boom], [boom], [3, boom], [boom], [boom], [4]);
    const delay = jest.fn(() => 0);
    expect(await iterated(deferIterable(open, { retry: { count: 2, delay } }))).toEqual({
      values: [1, 2, 3],
      end: boom,
    });
    expect(contexts.map(({ last }) => last)).toEqual([undefined, undefined, 2, 2, 3, 3]);
    expect(delay.mock.calls).toEqual([1, 1, 2, 1, 2].map((attempt) => [boom, attempt]));
  });

  test("a stream's values that were at hand count as handed out, and its failure is retried when it is next read", async () => {
    const [probe, stream] = [createProbe(), new PassThrough({ objectMode: true })];
    [1, 2, 3].forEach((x) => stream.write(x));
    const input = deferIterable(({ last }) => (last ? [last * 10] : stream), { retry: {} });
    const result = awaited(pull(input).pipe(probe.here));
    let hold = probe.pause();
    await settle();
    hold.unsubscribe();
    hold = probe.pause();
    stream.write(4);
    await settle();
    stream.destroy(boom);
    await settle();
    hold.unsubscribe();
    expect(await result).toEqual({ values: [1, 2, 3, 4, 40], end: 'complete' });
  });

  test('`last` follows values that were taken with no promise', async () => {
    const stream = new PassThrough({ objectMode: true });
    [1, 2, 3].forEach((x) => stream.write(x));
    const result = awaited(pull(deferIterable(({ last }) => (last ? [last * 10] : stream), { retry: {} })));
    await settle();
    stream.destroy(boom);
    expect((await result).values).toEqual([1, 2, 3, 30]);
  });

  test("without retry, a stream's failure is heard while its value waits", async () => {
    const stream = new PassThrough();
    stream.write('a');
    const seen = watch(interleave([NEVER, deferIterable(() => stream)]));
    await settle();
    stream.destroy(boom);
    await settle();
    expect(seen.end).toBe(boom);
  });

  test('a stream that fails before it is read is heard', async () => {
    expect((await iterated(deferIterable(() => new PassThrough().destroy(boom)))).end).toBe(boom);
  });

  test('waits out the delay, also when open throws, and leaves no timer', async () => {
    const [scheduler, open] = [new Clock(), jest.fn(explode)];
    const seen = watch(pull(deferIterable(open, { retry: { delay: 50 }, scheduler })));
    const callsAfter = async (ms) => (await settle(), scheduler.advance(ms), open.mock.calls.length);
    expect([await callsAfter(49), await callsAfter(1), await callsAfter(0)]).toEqual([1, 2, 2]);
    seen.subscription.unsubscribe();
    expect(scheduler.timers.size).toBe(0);
  });

  test.each([
    [
      'its signal',
      (leave) => ({
        open: ({ signal }) => (signal.addEventListener('abort', leave), explode()),
        delay: explode,
      }),
    ],
    ['delay', (leave) => ({ open: explode, delay: () => (leave(), 1) })],
  ])('is not tried again if %s makes the subscriber leave', async (_, create) => {
    const scheduler = new Clock();
    const stop$ = new Subject();
    const { open, delay } = create(() => stop$.next());
    const stream = pull(deferIterable(open, { retry: { delay }, scheduler })).pipe(takeUntil(stop$));
    const reported = await reportedTo('onStoppedNotification', () =>
      expect(watch(stream).end).toBe('complete'),
    );
    expect([reported, scheduler.started]).toEqual([[], 0]);
  });

  test.each([
    [
      'throws',
      () => {
        throw 'enough';
      },
      'enough',
    ],
    [
      'gives no time',
      () => -1,
      new RangeError(
        'deferIterable: the result of delay must be a number of milliseconds from 0 to 2147483647, got -1',
      ),
    ],
  ])('gives up if delay %s', async (_, delay, end) => {
    expect((await iterated(deferIterable(explode, { retry: { delay } }))).end).toEqual(end);
  });

  test('a blocked read is aborted, not waited for, and its failure not reported', async () => {
    let given;
    async function* open({ signal }) {
      given = signal;
      yield await new Promise((_, reject) =>
        signal.addEventListener('abort', () => setImmediate(reject, boom)),
      );
    }
    const iterator = iteratorOf(deferIterable(open, { retry: {} }));
    const pending = iterator.next();
    await settle();
    expect(given.aborted).toBe(false);
    const reports = await reportedTo('onStoppedNotification', async () => {
      const returned = iterator.return();
      expect([given.aborted, await returned, await pending]).toEqual([true, DONE, DONE]);
      await settle();
    });
    expect(reports).toEqual([]);
  });

  test('leaving between values waits for the clean-up, and throws its error', async () => {
    const input = {
      [Symbol.iterator]: () => ({ next: () => ({ value: 1 }), return: () => Promise.reject(boom) }),
    };
    expect(
      (
        await iterated(
          deferIterable(() => input),
          1,
        )
      ).end,
    ).toBe(boom);
  });

  test('a stream that opens after the release is destroyed', async () => {
    const stream = new PassThrough();
    watch(pull(deferIterable(async () => stream))).subscription.unsubscribe();
    await settle();
    expect(stream.destroyed).toBe(true);
  });

  test('a mistake in open is not retried', async () => {
    const used = (function* () {
      yield explode();
    })();
    const messageOf = async (open) => (await iterated(deferIterable(open, { retry: {} }))).end.message;
    expect([await messageOf(() => of(1)), await messageOf(() => used)]).toEqual([
      'deferIterable: the result of open must be an iterable, async iterable or stream, got Object {}',
      'deferIterable: the result of open can be read only once, and has been read before; pass an array, or open a new one for each reading, inside defer or deferIterable',
    ]);
  });

  test.each([
    [[[1]], TypeError, 'open must be a function'],
    [[noop, { retry: 3 }], TypeError, 'retry must be an object, such as { count: 3, delay: 1000 }, got 3'],
    [[noop, { retry: { count: -1 } }], RangeError, 'count must be a whole number'],
    [
      [noop, { retry: { delay: 2 ** 31 } }],
      RangeError,
      'delay must be a function, or a number of milliseconds',
    ],
    [[noop, { retry: { delay: '1' } }], TypeError, 'delay must be a function, or'],
    [[noop, { retry: { tries: 1 } }], TypeError, 'unknown option tries'],
  ])('refuses %j', (args, type, message) => {
    expect(() => deferIterable(...args)).toThrow(type);
    expect(() => deferIterable(...args)).toThrow(`deferIterable: ${message}`);
  });
});
