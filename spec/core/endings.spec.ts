import { PassThrough, Readable } from 'node:stream';
import * as more from 'more-rxjs';
import { identity, NEVER, noop, Observable, of, Subject, take, takeUntil, throwError } from 'rxjs';
import { enrolled } from '../support/enrolled';
import { createProbe } from '../support/probe';
import { reportedTo } from '../support/reports';
import { awaited, boom, explode, iterated, settle, valuesOf, watch } from '../support/streams';

const errorsIn = (reports) => reports.map(({ error }) => error);

test('an outer stream that has completed adds no input', () => {
  const [outer, stop] = [new Subject(), new Subject()];
  const seen = watch(
    outer.pipe(takeUntil(stop), more.mergeSortedAll(identity)),
    (x) => x === 1 && outer.next([0]),
  );
  outer.next([1, 2]);
  stop.next();
  expect(seen).toMatchObject({ values: [1, 2], end: 'complete' });
});

describe.each(Object.entries(enrolled))('%s', (_, { through }) => {
  test('accepts nothing from a source that is completing', () => {
    const [source, stop] = [new Subject(), new Subject()];
    const spy = jest.fn();
    let stopped = false;
    const seen = watch(through(source.pipe(takeUntil(stop)), spy), () => stopped && source.next('late'));
    source.next(1);
    stopped = true;
    stop.next();
    expect(seen).toMatchObject({ values: [1], end: 'complete' });
    expect(spy).not.toHaveBeenCalledWith('late');
  });

  test.each([
    ['unsubscription', (seen) => seen.subscription.unsubscribe(), 'open'],
    ['completion', (_, source) => source.complete(), 'complete'],
    ['an error', (_, source) => source.error('own'), 'own'],
  ])('reports a teardown that throws on %s, and ends as it would have', async (_, finish, end) => {
    let source;
    const seen = watch(through(new Observable((subscriber) => ((source = subscriber), explode)), noop));
    source.next(1);
    const reports = await reportedTo('onUnhandledError', () => finish(seen, source));
    expect([reports, seen.end]).toEqual([[boom], end]);
  });
});

describe.each([
  ['a stream', identity],
  ['readLines of a stream', more.readLines],
])('%s', (_, wrap) => {
  test.each([[''], ['a\n']])('reports a failure to be destroyed, after %j', async (text) => {
    const stream = new Readable({ read: noop, destroy: (_, done) => done(boom) });
    stream.push(text);
    const seen = watch(more.interleave([NEVER, wrap(stream)]));
    await settle();
    expect(
      errorsIn(await reportedTo('onStoppedNotification', () => seen.subscription.unsubscribe())),
    ).toEqual([boom]);
  });

  test('is the error at once, while its value waits, and is not reported again', async () => {
    const node = new PassThrough();
    let controller;
    const web = new ReadableStream({ start: (given) => void (controller = given) });
    const seen = [node, web].map((stream) => watch(more.mergeSorted([wrap(stream), NEVER], String)));
    node.write('a\n');
    controller.enqueue('a\n');
    await settle();
    const reports = await reportedTo(
      'onStoppedNotification',
      () => (node.destroy(boom), controller.error(boom)),
    );
    expect([seen[0].end, seen[1].end, reports]).toEqual([boom, boom, []]);
  });

  test('gives the value that it read just before it failed, and then the error', async () => {
    const create = () => {
      const stream = new Readable({ objectMode: true, read: () => stream.destroy(boom) });
      stream.push('a\n');
      return stream;
    };
    expect(await awaited(more.interleave([wrap(create())]))).toEqual(await iterated(wrap(create())));
    expect((await awaited(more.mergeSorted([wrap(create()), NEVER], String))).end).toBe(boom);
  });

  test.each([['before'], ['during']])(
    'is heard to fail %s a read, though its iterator is deaf',
    async (when) => {
      const stream = Object.assign(new PassThrough(), {
        [Symbol.asyncIterator]: () => ({ next: () => new Promise(noop) }),
      }).on('error', noop);
      const output = more.interleave([wrap(stream)]);
      if (when === 'before') [boom, 'second'].forEach((error) => stream.emit('error', error));
      const seen = watch(output);
      await settle();
      if (when === 'during') stream.emit('error', boom);
      expect([seen.end, stream.destroyed]).toEqual([boom, true]);
    },
  );
});

test('a stream whose own iterator aborts it on leaving reports nothing', async () => {
  const stream = Readable.from([1, 2]);
  const iterator = stream[Symbol.asyncIterator]();
  stream[Symbol.asyncIterator] = () => iterator;
  const reports = await reportedTo('onStoppedNotification', () => awaited(more.interleave([stream]), 1));
  expect([reports, stream.errored.name]).toEqual([[], 'AbortError']);
});

test.each([[Symbol.iterator], [Symbol.asyncIterator]])(
  'an iterator object that was never read is told to return: %p',
  (symbol) => {
    const broken = { [Symbol.iterator]: explode };
    const iterator = { [symbol]: () => iterator, next: jest.fn(), return: jest.fn() };
    expect(watch(more.interleave([broken, iterator])).end).toBe(boom);
    expect([iterator.next.mock.calls.length, iterator.return.mock.calls.length]).toEqual([0, 1]);
  },
);

describe('options may be an instance of a class', () => {
  test('with a getter', () => {
    class Options {
      get maxBuffer() {
        return 0;
      }
      get fill() {
        return noop;
      }
    }
    expect(valuesOf(more.zipLongest([[1], []], new Options()))).toEqual([[1, noop]]);
    expect(watch(more.zipLongest([of(1), NEVER], new Options())).end.limit).toBe(0);
  });

  test('and an unknown field is an error all the same', () => {
    class Options {
      maxWiat = 1;
      get maxBuffer() {
        return 5;
      }
    }
    expect(() => more.interleave([throwError(noop)], new Options())).toThrow('unknown option maxWiat');
  });
});

test('a scheduler needs a clock', () => {
  expect(() => more.interleave([], { scheduler: { schedule: noop } })).toThrow(
    new TypeError('interleave: scheduler must be a scheduler with schedule and now, got Object {}'),
  );
});

describe('nothing is reported or thrown', () => {
  const isOdd = (x) => x % 2 === 1;
  const leaveOne = (half) => half.pipe(take(1));
  test.each([
    ['when a pass with no owner completes', () => watch(more.partitionOnce(of(1, 2), isOdd)[0])],
    [
      "when both halves have left a selector's pass",
      () => {
        const source = new Subject();
        const halves = [];
        watch(source.pipe(more.partitionOnce(isOdd, (...both) => (halves.push(...both), NEVER))));
        halves.forEach((half) => watch(half).subscription.unsubscribe());
        more.partitionOnce(source, isOdd).map((half) => watch(leaveOne(half)));
        [1, 2].forEach((x) => source.next(x));
      },
    ],
    [
      'when the subscriber leaves though values wait',
      () => {
        const probe = createProbe();
        const hold = probe.pause();
        const seen = watch(more.pull(of(1, 2)).pipe(probe.here), () => seen.subscription.unsubscribe());
        hold.unsubscribe();
      },
    ],
    ['when an input cannot be opened', () => watch(more.pull({ [Symbol.asyncIterator]: explode }))],
  ])('%s', async (_, action) => {
    expect(await reportedTo('onStoppedNotification', action)).toEqual([]);
  });
});

test('a generator that makes the subscriber leave and then throws is reported', async () => {
  const pace = new Subject();
  function* leaving() {
    yield 1;
    seen.subscription.unsubscribe();
    throw boom;
  }
  const seen = watch(more.interleave([pace, leaving()]));
  expect(errorsIn(await reportedTo('onStoppedNotification', () => pace.next(0)))).toEqual([boom]);
});

test('an iterator object that was being read is told to return once', () => {
  const iterator = { [Symbol.iterator]: () => iterator, next: () => ({ value: 1 }), return: jest.fn() };
  watch(more.interleave([NEVER, iterator])).subscription.unsubscribe();
  expect(iterator.return).toHaveBeenCalledTimes(1);
});

test('a merge takes no key if its subscriber leaves while the inputs are being opened', () => {
  const [stop, key] = [new Subject(), jest.fn(identity)];
  function* leaving() {
    stop.next();
    yield 2;
  }
  const seen = watch(more.mergeSorted([[1], leaving()], key).pipe(takeUntil(stop)));
  expect([seen.end, key.mock.calls]).toEqual(['complete', []]);
});
