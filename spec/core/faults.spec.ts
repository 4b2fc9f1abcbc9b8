import { PassThrough, Readable } from 'node:stream';
import { interleave, interleaveAll, mergeSorted } from 'more-rxjs';
import { concat, identity, NEVER, noop, Observable, of, Subject, take, throwError } from 'rxjs';
import { enrolled } from '../support/enrolled';
import { reportedTo } from '../support/reports';
import { boom, counted, explode, pullable, settle, watch } from '../support/streams';

// Jest fails a test on an unhandled rejection, so each of these also checks that there is none.

const one = () => ({ done: false, value: 1 });
const reject = () => Promise.reject(boom);
const iterable = (methods) => ({ [Symbol.iterator]: () => methods });
const asyncIterable = (methods) => ({ [Symbol.asyncIterator]: () => methods });

test.each([
  ['cannot be iterated', () => ({ [Symbol.iterator]: explode })],
  ['cannot be iterated asynchronously', () => ({ [Symbol.asyncIterator]: explode })],
  ['throws from next', (finish) => iterable({ next: explode, return: finish })],
  [
    'throws from a later next',
    (finish) => iterable({ next: jest.fn(explode).mockImplementationOnce(one), return: finish }),
  ],
  ['throws from an async next', (finish) => asyncIterable({ next: explode, return: finish })],
  ['rejects', (finish) => asyncIterable({ next: reject, return: finish })],
  ['is a rejected promise', reject],
  ['throws on subscription', () => new Observable(explode)],
])('an input that %s is the error, and the others are released', async (_, create) => {
  const finish = jest.fn();
  const log = { read: 0, released: 0 };
  const other = counted(concat(of(0), NEVER));
  const seen = watch(interleave([pullable.iterable(log), other, create(finish)]));
  await settle();
  expect([seen.end, log.released, other.released]).toEqual([boom, 1, other.opened]);
  expect(finish).not.toHaveBeenCalled();
});

test('an input that cannot be opened is asked once', () => {
  const open = jest.fn(explode);
  expect(watch(interleave([{ [Symbol.asyncIterator]: open }])).end).toBe(boom);
  expect(open).toHaveBeenCalledTimes(1);
});

test.each([[iterable], [asyncIterable]])(
  'an iterator whose result is no object is an error: %#',
  async (wrap) => {
    const seen = watch(interleave([wrap({ next: noop })]));
    await settle();
    expect(seen.end.name).toBe('TypeError');
  },
);

test.each([
  ['a return that throws', () => iterable({ next: one, return: explode })],
  ['an async return that throws', () => asyncIterable({ next: one, return: explode })],
  ['a return that rejects', () => asyncIterable({ next: one, return: reject })],
  ['a cancel that rejects', () => new ReadableStream({ cancel: reject })],
])(
  '%s does not keep the others from being released, and goes to onStoppedNotification',
  async (_, create) => {
    const other = counted(NEVER);
    const reports = await reportedTo('onStoppedNotification', () =>
      watch(interleave([create(), other])).subscription.unsubscribe(),
    );
    expect([reports, other.released]).toEqual([[{ kind: 'E', value: undefined, error: boom }], 1]);
  },
);

test('when several returns throw, each of their errors is reported', async () => {
  const errors = [new Error('first'), new Error('second')];
  const inputs = errors.map((error) =>
    iterable({
      next: one,
      return() {
        throw error;
      },
    }),
  );
  const reports = await reportedTo('onStoppedNotification', () =>
    watch(interleave([...inputs, NEVER])).subscription.unsubscribe(),
  );
  expect(reports.map(({ error }) => error)).toEqual(errors);
});

test('a generator that makes the subscriber leave still runs its finally', () => {
  const pace = new Subject();
  let finished = false;
  function* leaving() {
    try {
      yield 1;
      seen.subscription.unsubscribe();
      yield 2;
    } finally {
      finished = true;
    }
  }
  const seen = watch(interleave([pace, leaving()]));
  pace.next(0);
  expect([seen.values, finished]).toEqual([[0, 1], true]);
});

describe('a stream', () => {
  test.each([
    ['while a read is pending', []],
    ['while its head waits', [1, 2]],
  ])('destroyed %s is the error at once', async (_, values) => {
    const node = new PassThrough({ objectMode: true });
    let controller;
    const web = new ReadableStream({ start: (given) => void (controller = given) });
    for (const value of values) [node.write(value), controller.enqueue(value)].forEach(noop);
    const seen = [node, web].map((stream) => watch(mergeSorted([stream, NEVER], identity)));
    await settle();
    node.destroy(boom);
    controller.error(boom);
    await settle();
    expect([...seen.map(({ end }) => end), web.locked]).toEqual([boom, boom, false]);
  });

  test('destroyed midway without an error does not pass for a whole one', async () => {
    const stream = new PassThrough({ objectMode: true });
    [1, 2].forEach((x) => stream.write(x));
    const seen = watch(interleave([stream]), () => stream.destroy());
    await settle();
    expect(seen).toMatchObject({ values: [1], end: { code: 'ERR_STREAM_PREMATURE_CLOSE' } });
  });

  test('is stopped quietly while a read is pending', async () => {
    const node = new PassThrough();
    const cancel = jest.fn();
    const seen = watch(interleave([node, new ReadableStream({ cancel })]));
    await settle();
    expect(await reportedTo('onStoppedNotification', () => seen.subscription.unsubscribe())).toEqual([]);
    expect([node.destroyed, cancel.mock.calls.length]).toEqual([true, 1]);
  });

  test('that is locked is the error', () => {
    const stream = new ReadableStream();
    stream.getReader();
    expect(watch(interleave([stream])).end.message).toMatch(/locked/);
  });

  test('whose read method throws is the error', async () => {
    const read = jest.fn(explode).mockImplementationOnce(() => stream.push(1));
    const stream = new Readable({ objectMode: true, highWaterMark: 0, read });
    const seen = watch(interleave([stream]));
    await settle();
    expect(seen.end).toBe(boom);
  });
});

test('an input that fails while others are being opened leaves nothing open', async () => {
  const [later, node, cancel, open] = [counted(NEVER), new PassThrough(), jest.fn(), jest.fn()];
  const inputs = [
    iterable({ next: explode }),
    later,
    node,
    new ReadableStream({ cancel }),
    Promise.reject(new Error('other')),
    { [Symbol.iterator]: open },
  ];
  expect(watch(interleave(inputs)).end).toBe(boom);
  await settle();
  expect([later.opened, node.destroyed, cancel.mock.calls.length, open.mock.calls.length]).toEqual([
    0,
    true,
    1,
    0,
  ]);
});

test('values that were certain come before the error of a synchronous input', () => {
  const later = counted(NEVER);
  expect(
    watch(
      interleave([
        concat(
          of(1),
          throwError(() => boom),
        ),
        later,
      ]),
    ),
  ).toMatchObject({ values: [1], end: boom });
  expect(later.opened).toBe(0);
});

test('after a failure nothing more is accepted, and the first error wins', () => {
  const [outer, a, b] = [new Subject(), new Subject(), new Subject()];
  const late = counted(NEVER);
  const seen = watch(outer.pipe(interleaveAll({ segmentSize: 9, stopOnShortest: true })), () => {
    b.error(boom);
    a.next(2);
    a.complete();
    outer.next(late);
    outer.error(new Error('second'));
  });
  outer.next(a);
  outer.next(b);
  a.next(1);
  expect([seen.values, seen.end, late.opened]).toEqual([[1], boom, 0]);
});

test('a failure is not hidden by a completion that was about to come', () => {
  const failing = new Subject();
  const seen = watch(interleave([[1], [], failing], { stopOnShortest: true }), () => failing.error(boom));
  expect(seen.end).toBe(boom);
});

test('an endless iterable does not outrun a failure', () => {
  const failing = new Subject();
  const endless = pullable.iterable({ read: 0, released: 0 });
  const seen = watch(interleave([endless, failing], { segmentSize: Infinity }).pipe(take(9)), () =>
    failing.error(boom),
  );
  expect(seen).toMatchObject({ values: [0], end: boom });
});

test.each(Object.entries(enrolled))(
  '%s goes on when its subscriber throws, as RxJS does',
  async (_, { through }) => {
    const source = counted(of(1, 2));
    let seen;
    const reports = await reportedTo(
      'onUnhandledError',
      () => (seen = watch(through(source, noop), explode)),
    );
    expect([reports, seen.values, seen.end, source.released]).toEqual([[boom, boom], [1, 2], 'complete', 1]);
  },
);

test('every failure to release is reported, and a clean release reports nothing', async () => {
  const faulty = () => iterable({ next: one, return: explode });
  const streamLike = { getReader: () => ({ read: async () => one(), releaseLock: noop }) };
  const inputs = [
    NEVER,
    faulty(),
    faulty(),
    [1],
    iterable({ next: one }),
    asyncIterable({ next: one }),
    streamLike,
  ];
  const reports = await reportedTo('onStoppedNotification', () =>
    watch(interleave(inputs)).subscription.unsubscribe(),
  );
  expect(reports.map(({ error }) => error)).toEqual([boom, boom]);
});

test('an input that ends after a failure lets no more values go', () => {
  const [a, b, c] = [new Subject(), new Subject(), new Subject()];
  const seen = watch(mergeSorted([a, b, c, [5]], identity), () => {
    b.error(boom);
    a.complete();
  });
  b.next(9);
  c.next(9);
  a.next(1);
  expect(seen).toMatchObject({ values: [1], end: boom });
});

test('inputs that an outer stream sends after its end are ignored', () => {
  let rogue;
  const late = counted(NEVER);
  watch(new Observable((subscriber) => void (rogue = subscriber)).pipe(interleaveAll()));
  rogue.next(NEVER);
  rogue.complete();
  rogue.next(late);
  expect(late.opened).toBe(0);
});

test('a value pushed back by a subscriber who then leaves reaches no callback', () => {
  const source = new Subject();
  const spy = jest.fn();
  const seen = watch(enrolled.splitWhen.through(source, spy), () => {
    source.next(2);
    seen.subscription.unsubscribe();
  });
  source.next(1);
  expect(spy.mock.calls).toEqual([[1]]);
});
