import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { BufferLimitError, mergeSorted, pausable, pull, toAsyncIterable } from 'more-rxjs';
import { concat, from, identity, NEVER, of, Subject, throwError } from 'rxjs';
import drawn from '../../marbles/toAsyncIterable';
import { awaited, boom, counted, endless, iterated, pullable, settle, upTo, watch } from '../support/streams';
import { pinDrawn } from '../support/pin';

pinDrawn(drawn);

const DONE = { done: true, value: undefined };

const iteratorOf = (iterable) => iterable[Symbol.asyncIterator]();

describe('toAsyncIterable', () => {
  test('subscribes at the first next(), once for each iteration', async () => {
    const source = counted(of(undefined, null, 0));
    const iterable = toAsyncIterable(source);
    const iterator = iteratorOf(iterable);
    await iteratorOf(iterable).return();
    expect(source.opened).toBe(0);
    iterator.next();
    expect(source.opened).toBe(1);
    expect(await iterated(iterator)).toEqual({ values: [null, 0], end: 'complete' });
    expect([(await iterated(iterable)).values, await iterator.next()]).toEqual([[undefined, null, 0], DONE]);
  });

  test('values come before the error that followed them, and then it is done', async () => {
    const iterator = iteratorOf(
      toAsyncIterable(
        concat(
          of(1, 2),
          throwError(() => boom),
        ),
      ),
    );
    expect([await iterated(iterator), await iterator.next()]).toEqual([{ values: [1, 2], end: boom }, DONE]);
  });

  test('overlapping calls are answered in order', async () => {
    const source = new Subject();
    const iterator = iteratorOf(toAsyncIterable(source));
    const results = Promise.allSettled(upTo(4).map(() => iterator.next()));
    [1, 2].forEach((x) => source.next(x));
    source.error(boom);
    expect((await results).map(({ value, reason }) => reason ?? value)).toEqual([
      { done: false, value: 1 },
      { done: false, value: 2 },
      boom,
      DONE,
    ]);
  });

  test('return() unsubscribes at once, and ends a pending next()', async () => {
    const source = counted(NEVER);
    const iterator = iteratorOf(toAsyncIterable(source));
    const pending = iterator.next();
    const returned = iterator.return();
    expect([source.released, await pending, await returned]).toEqual([1, DONE, DONE]);
  });

  test('pauses its source while a value waits, and lets go without running the source on', async () => {
    const log = { read: 0, released: 0 };
    const iterator = iteratorOf(toAsyncIterable(pull(pullable.iterable(log))));
    for (const value of upTo(3))
      expect([(await iterator.next()).value, log.read]).toEqual([value, value + 3]);
    await iterator.return();
    expect([log, await iterator.next()]).toEqual([{ read: 5, released: 1 }, DONE]);
  });

  test('keeps it paused until the last waiting value is taken', async () => {
    let changes;
    const client = pausable((subscriber, paused$) => {
      changes = watch(paused$);
      [1, 2, 3].forEach((x) => subscriber.next(x));
    });
    const iterator = iteratorOf(toAsyncIterable(client));
    expect(upTo(3).map(() => (iterator.next(), changes.values.at(-1)))).toEqual([true, true, false]);
  });

  test('past maxBuffer the source is released, and the error follows what was held', async () => {
    const source = endless();
    const { values, end } = await iterated(toAsyncIterable(source, { maxBuffer: 2 }));
    expect([values, source.produced, end instanceof BufferLimitError]).toEqual([[0, 1, 2], 4, true]);
    expect(end.message).toMatch(
      /^toAsyncIterable: maxBuffer of 2 exceeded while waiting for the next call of next\(\); .*broadcast/,
    );
  });

  test('holds up its source for a slow Node stream', async () => {
    const log = { read: 0, released: 0 };
    const consumer = new PassThrough({ objectMode: true, highWaterMark: 1 });
    const done = pipeline(toAsyncIterable(pull(pullable.iterable(log))), consumer).catch(identity);
    await settle();
    expect(log.read).toBeLessThan(10);
    consumer.destroy(boom);
    expect([await done, log.released]).toEqual([boom, 1]);
  });

  test.each([[{}], [{ maxWait: 1000 }]])('is an input like any other, with %p', async (options) => {
    const inputs = [upTo(3000), [7.5]].map((values) => toAsyncIterable(from(values)));
    const { values } = await awaited(mergeSorted(inputs, identity, options));
    expect(values).toEqual([...upTo(8), 7.5, ...upTo(3000).slice(8)]);
  });

  test('an answer that was on its way is dropped when the reader leaves', async () => {
    const iterator = iteratorOf(toAsyncIterable(of(1, 2)));
    const results = Promise.all([iterator.next(), iterator.next(), iterator.next(), iterator.return()]);
    expect((await results).map(({ value }) => value)).toEqual([1, 2, undefined, undefined]);
  });

  test('names what is wrong with its arguments', () => {
    expect(() => toAsyncIterable([1])).toThrow(
      new TypeError('toAsyncIterable: source must be an Observable, got Array [1]'),
    );
    expect(() => toAsyncIterable(NEVER, { maxWait: 1 })).toThrow('toAsyncIterable: unknown option maxWait');
  });
});
