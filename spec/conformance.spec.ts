import * as more from 'more-rxjs';
import {
  concat,
  EMPTY,
  from,
  NEVER,
  noop,
  Observable,
  of,
  Subject,
  take,
  takeUntil,
  tap,
  throwError,
} from 'rxjs';
import { enrolled } from './support/enrolled';
import { boom, counted, endless, explode, pullable, settle, upTo, valuesOf, watch } from './support/streams';

test('every export is enrolled', () => {
  // These give no Observable. The first is enrolled below, and the others in the specs of iterables.
  const enrolledBelow = ['readLines', 'toAsyncIterable', 'deferIterable'];
  const errors = ['BufferLimitError', 'OutOfOrderError', 'SequenceGapError'];
  expect(Object.keys(more).sort()).toEqual([...Object.keys(enrolled), ...enrolledBelow, ...errors].sort());
});

function errorOf(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
}

describe.each(Object.entries(enrolled))(
  '%s',
  (name, { through, bad, spied, unspied = 0, noOptions, waitsForOuter, buffersAtSubscription, lag = 0 }) => {
    const streams = lag < Infinity;

    describe('1. one pass', () => {
      test('nothing runs before subscribe, and each subscription has its own pass', () => {
        const source = counted(of(1, 2, 3));
        const spy = jest.fn();
        const output = through(source, spy);
        expect([source.opened, spy.mock.calls.length]).toEqual([0, 0]);

        expect(valuesOf(output)).toEqual([1, 2, 3]);
        expect(source.opened).toBe(1);
        expect(spy.mock.calls.flat()).toEqual(spied ? [1, 2, 3].slice(unspied) : []);

        expect(valuesOf(output)).toEqual([1, 2, 3]);
        expect(source.opened).toBe(2);
      });

      test('overlapping subscriptions share no state', () => {
        const source = new Subject();
        const output = through(source, noop);
        const early = watch(output);
        source.next(1);
        const late = watch(output);
        source.next(2);
        source.complete();
        expect([early.values, late.values]).toEqual([[1, 2], [2]]);
      });
    });

    describe('2. everything is released', () => {
      test.each([
        ['completion', EMPTY, 'complete'],
        ['an error', throwError(() => boom), boom],
        ['unsubscription', NEVER, 'open'],
      ])('once, on %s', (_, ending, end) => {
        const source = counted(concat(of(1, 2), ending));
        const seen = watch(through(source, noop));
        expect(source.released).toBe(end === 'open' ? 0 : 1);
        seen.subscription.unsubscribe();
        expect([seen.end, source.opened, source.released]).toEqual([end, 1, 1]);
      });

      test('a synchronous endless source stops when the subscriber leaves', () => {
        const source = endless();
        const leave = new Subject();
        watch(through(source.pipe(tap((x) => x === 2 && leave.next())), noop).pipe(takeUntil(leave)));
        expect(source.produced).toBe(3);
      });

      // An operator that waits for the outer stream cannot start while an inner one keeps it from completing.
      if (streams && !waitsForOuter && !buffersAtSubscription) {
        test('a synchronous endless source stops when take(3) is satisfied', () => {
          const source = endless();
          expect(valuesOf(through(source, noop).pipe(take(3)))).toEqual([0, 1, 2]);
          expect(source.produced).toBe(3 + lag);
        });
      }

      test('values that a source sends after its end are ignored', () => {
        let rogue;
        const spy = jest.fn();
        const seen = watch(through(new Observable((subscriber) => void (rogue = subscriber)), spy));
        rogue.next(1);
        rogue.complete();
        rogue.next(2);
        expect(seen).toMatchObject({ values: [1], end: 'complete' });
        expect(spy).not.toHaveBeenCalledWith(2);
      });
    });

    describe('3. re-entrancy', () => {
      test('a value pushed back by a callback or a subscriber comes out in order, on a flat stack', () => {
        const source = new Subject();
        let sent = 0;
        let depth = 0;
        let deepest = 0;
        const send = () => {
          deepest = Math.max(deepest, ++depth);
          if (sent < 200) source.next(sent++);
          depth--;
        };
        const seen = streams ? watch(through(source, noop), send) : watch(through(source, send));
        send();
        send();
        source.complete();
        expect(seen).toMatchObject({ values: upTo(200), end: 'complete' });
        expect(deepest).toBe(2);
      });

      if (streams) {
        test.each([
          ['completion', (source) => source.complete(), 'complete'],
          ['an error', (source) => source.error(boom), boom],
        ])('%s pushed back comes after the values pushed before it', (_, finish, end) => {
          const source = new Subject();
          const seen = watch(through(source, noop), (value) => {
            if (value > 0) return;
            source.next(2);
            source.next(3);
            finish(source);
          });
          source.next(0);
          if (lag) source.next(1);
          const sent = lag ? [0, 1, 2, 3] : [0, 2, 3];
          // A product stops at an error, because its rows could go on for ever.
          const beforeError = name.startsWith('cartesian')
            ? [0]
            : sent.slice(0, name === 'tagFirstLast' ? 4 : 3);
          const expected = end === boom ? beforeError : sent;
          expect(seen).toMatchObject({ values: expected, end });
        });
      }
    });

    test('4. every value is data', () => {
      const values = [undefined, null, 0, '', NaN, false, -0, undefined];
      expect(valuesOf(through(from(values), noop))).toStrictEqual(values);
    });

    describe('5. errors name their cause', () => {
      if (bad.length > 0)
        test.each(bad)('bad argument %#', (call, type, argument, value) => {
          const error = errorOf(call);
          expect(error).toBeInstanceOf(type);
          const [, subject, got] = /^(.*) must be \S.*, got (.*)$/.exec(error.message);
          expect(subject).toBe(`${name}: ${argument}`);
          expect(got.slice(0, value.length)).toBe(value);
        });

      if (!noOptions) {
        test('an unknown option', () => {
          const error = errorOf(() => through(EMPTY, noop, { maxBufer: 12 }));
          expect(error).toBeInstanceOf(TypeError);
          const [start, names] = error.message.split('; it takes ');
          expect(start).toBe(`${name}: unknown option maxBufer (12)`);
          // Each name that it lists is an option: it is not refused as unknown.
          for (const option of names.split(', ')) {
            expect(option).toMatch(/^\w+$/);
            expect(errorOf(() => through(EMPTY, noop, { [option]: undefined }))?.message ?? '').not.toMatch(
              /unknown option/,
            );
          }
          expect(names).toMatch(/\b(maxBuffer|maxLength|flushOnError|compare)\b/);
        });

        test.each([[5], [null], [[]]])('options of %p', (options) => {
          expect(() => through(EMPTY, noop, options)).toThrow(`${name}: options must be an object, got`);
        });
      }

      test('a failing source becomes the error, unwrapped', () => {
        const source = new Subject();
        const seen = watch(through(source, noop));
        source.next(1);
        source.error(boom);
        expect(seen.end).toBe(boom);
      });

      if (spied) {
        test('a throwing callback becomes the error, unwrapped, and releases the source', () => {
          const source = counted(concat(of(1, 2), NEVER));
          expect(watch(through(source, explode)).end).toBe(boom);
          expect(source.released).toBe(1);
        });
      }
    });
  },
);

describe('readLines, which pulls', () => {
  const all = async (lines) => {
    const result = [];
    for await (const line of lines) result.push(line);
    return result;
  };

  test('1. nothing is read before iteration, and each iteration has its own pass', async () => {
    const open = jest.fn(() => ['a\nb'].values());
    const lines = more.readLines({ [Symbol.iterator]: open });
    expect(open).not.toHaveBeenCalled();
    expect([await all(lines), await all(lines)]).toEqual([
      ['a', 'b'],
      ['a', 'b'],
    ]);
    expect(open).toHaveBeenCalledTimes(2);
  });

  test.each(Object.entries(pullable))(
    '2. a %s is released once, on leaving or on an error',
    async (_, create) => {
      const left = { read: 0, released: 0 };
      const iterator = more.readLines(create(left))[Symbol.asyncIterator]();
      await iterator.return();
      await iterator.return();
      const failed = { read: 0, released: 0 };
      await expect(all(more.readLines(create(failed)))).rejects.toThrow(TypeError);
      await settle();
      expect([left.released, failed.released]).toEqual([1, 1]);
    },
  );

  test('3. overlapping reads get the lines in order', async () => {
    const iterator = more.readLines(['a\nb', '\nc'])[Symbol.asyncIterator]();
    const results = await Promise.all(upTo(4).map(() => iterator.next()));
    expect(results.map(({ value }) => value)).toEqual(['a', 'b', 'c', undefined]);
  });

  test('4. empty lines are data', async () => {
    expect(await all(more.readLines(['\n', '', '\n0']))).toEqual(['', '', '0']);
  });

  test('5. errors name their cause', async () => {
    for (const [chunks, shown] of [
      ['app.log', '"app.log"'],
      [null, 'null'],
      [of('a'), 'Object'],
    ]) {
      expect(() => more.readLines(chunks)).toThrow(
        `readLines: chunks must be an iterable or stream of chunks, got ${shown}`,
      );
    }
    expect(() => more.readLines([], { maxBuffer: 1 })).toThrow('readLines: unknown option maxBuffer');
    await expect(all(more.readLines({ [Symbol.iterator]: () => ({ next: explode }) }))).rejects.toBe(boom);
  });
});
