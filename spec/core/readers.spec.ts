import { PassThrough, Readable } from 'node:stream';
import { deferIterable, interleave, mergeSorted, pull, readLines, toAsyncIterable } from 'more-rxjs';
import { identity, NEVER, noop, of, Subject } from 'rxjs';
import { Clock } from '../support/clock';
import { createProbe } from '../support/probe';
import { reportedTo } from '../support/reports';
import { awaited, boom, iterated, settle, upTo, watch } from '../support/streams';

const iteratorOf = (iterable) => iterable[Symbol.asyncIterator]();
const asyncIterable = (methods) => ({ [Symbol.asyncIterator]: () => methods });
const errorsOf = async (action) =>
  (await reportedTo('onStoppedNotification', action)).map(({ error }) => error);
const never = () => new Promise(noop);

describe('an iterator', () => {
  test('whose result is no object is named', async () => {
    const { end } = await awaited(pull(asyncIterable({ next: () => 5 })));
    expect(end).toStrictEqual(new TypeError("the result of an iterator's next must be an object, got 5"));
  });

  test.each([
    [undefined, [undefined]],
    [new DOMException('on purpose', 'AbortError'), []],
  ])('whose return rejects with %p', async (reason, reported) => {
    const input = asyncIterable({ next: never, return: () => Promise.reject(reason) });
    expect(await errorsOf(() => watch(pull(input)).subscription.unsubscribe())).toEqual(reported);
  });

  test('is not waited for during a read, and its failure to return is then reported', async () => {
    const lines = iteratorOf(readLines(asyncIterable({ next: never, return: () => Promise.reject(boom) })));
    lines.next();
    expect(await errorsOf(() => lines.return())).toEqual([boom]);
  });

  test('is not heard once it has been released', async () => {
    let answer;
    const finish = jest.fn();
    const input = deferIterable(() =>
      asyncIterable({ next: () => new Promise((resolve) => (answer = resolve)), return: finish }),
    );
    const iterator = iteratorOf(input);
    const pending = iterator.next();
    await settle();
    await iterator.return();
    answer({ done: false, value: 1 });
    await settle();
    expect([(await pending).done, finish.mock.calls.length]).toEqual([true, 1]);
  });
});

describe("the library's own iterators", () => {
  test('keep their order when a call is made while others wait', async () => {
    const lines = iteratorOf(readLines(['a\nb\nc\n']));
    const [first, second] = [lines.next(), lines.next()];
    const third = first.then(() => lines.next());
    expect((await Promise.all([first, second, third])).map(({ value }) => value)).toEqual(['a', 'b', 'c']);
  });

  test('ask their input for one value at a time', async () => {
    const next = jest.fn(never);
    const iterators = [readLines(asyncIterable({ next })), deferIterable(() => asyncIterable({ next }))].map(
      iteratorOf,
    );
    for (const iterator of iterators) upTo(3).forEach(() => iterator.next());
    await settle();
    expect(next).toHaveBeenCalledTimes(2);
  });

  test('that cannot be opened can still be told to return, and try to open once', async () => {
    const open = jest.fn(() => {
      throw boom;
    });
    const [left, failed] = [1, 2].map(() => iteratorOf(readLines({ [Symbol.iterator]: open })));
    await expect(failed.next()).rejects.toBe(boom);
    const done = { done: true, value: undefined };
    expect([await left.return(), await failed.return(), open.mock.calls.length]).toEqual([done, done, 2]);
  });

  test('give what waits to a merge with maxWait, once a pause is over', async () => {
    const [probe, source] = [createProbe(), new Subject()];
    const hold = probe.pause();
    const seen = watch(
      interleave([toAsyncIterable(source)], { maxWait: 9, scheduler: new Clock() }).pipe(probe.here),
    );
    [1, 2, 3].forEach((x) => source.next(x));
    hold.unsubscribe();
    await settle();
    expect(seen).toMatchObject({ values: [1, 2, 3], end: 'open' });
  });

  test('do not answer after they have been released', async () => {
    const iterator = iteratorOf(toAsyncIterable(of(1)));
    await iterator.next();
    const pending = iterator.next();
    await iterator.return();
    expect((await pending).done).toBe(true);
  });
});

describe('a Node stream', () => {
  const withIterator = (create) => Object.assign(new PassThrough(), { [Symbol.asyncIterator]: create });

  test('that fails while its value is on the way is the error, though that value must wait', async () => {
    const start = () => {
      const stream = new Readable({ objectMode: true, read: () => stream.destroy(boom) });
      stream.push(1);
      return watch(mergeSorted([stream, NEVER], identity));
    };
    // From a fresh turn of the event loop, the error's event comes before the value's promise.
    const seen = await new Promise((resolve) => setImmediate(() => resolve(start())));
    await settle();
    expect(seen.end).toBe(boom);
  });

  test('is destroyed at once, and with no error, between values', async () => {
    const stream = Readable.from([1, 2]);
    const seen = watch(interleave([NEVER, stream]));
    await settle();
    seen.subscription.unsubscribe();
    expect([stream.destroyed, stream.errored]).toEqual([true, null]);
  });

  test.each([
    ['has a read pending', () => ({ next: never, return: noop })],
    ['has no return', () => ({ next: () => ({ value: 1 }) })],
  ])('is destroyed if its own iterator %s', async (_, create) => {
    const stream = withIterator(create);
    const seen = watch(interleave([NEVER, stream]));
    await settle();
    expect([await errorsOf(() => seen.subscription.unsubscribe()), stream.destroyed]).toEqual([[], true]);
  });

  test('that fails between reads, unknown to its iterator, fails the next read', async () => {
    const stream = withIterator(() => ({ next: () => ({ value: 'a\n' }) }));
    const lines = iteratorOf(readLines(stream));
    await lines.next();
    stream.emit('error', boom);
    expect(await iterated(lines, 5)).toEqual({ values: [], end: boom });
  });
});

test('with maxWait, lines that are at hand do not overtake those that are queued', async () => {
  const other = new Subject();
  const lines = upTo(50).map(String);
  const seen = watch(
    interleave([other, readLines([`${lines.join('\n')}\n`])], { maxWait: 9, scheduler: new Clock() }),
  );
  for (let turn = 0; turn < 10; turn++) await Promise.resolve();
  other.complete();
  await settle();
  expect(seen.values).toEqual(lines);
});
