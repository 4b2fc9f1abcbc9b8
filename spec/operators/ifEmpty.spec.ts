import { defaultIfEmptyFactory, fallbackIfEmptyFactory } from 'more-rxjs';
import { asyncScheduler, EMPTY, finalize, NEVER, of, Subject, take, throwError } from 'rxjs';
import { pinEach, pinPairs } from '../support/pin';
import { boom, explode, pullable, settle, valuesOf, watch } from '../support/streams';

const fallBack = (A, B) => A.pipe(fallbackIfEmptyFactory(() => B));

// prettier-ignore
pinPairs([
  ['a source that never ends', fallBack, ['-', 'a|'], '-', ['^', []]],
  ['an empty fallback', fallBack, ['-|', '--|'], '---|', ['^!', '-^-!']],
  ['a failing fallback', fallBack, ['-|', 'a-#'], '-a-#', ['^!', '-^-!']],
  ['unsubscription before the source ends', fallBack, ['---|', 'a|'], '-', ['^-!', []], { observed: '^-!' }],
]);

// prettier-ignore
pinEach([
  ['no default for a source that never ends', defaultIfEmptyFactory(() => 1), '-', '-', '^'],
  ['no default after an error', defaultIfEmptyFactory(() => 1), '-#', '-#', '^!'],
  ['no default after unsubscription', defaultIfEmptyFactory(() => 1), '---|', '-', '^-!', { observed: '^-!' }],
]);

describe.each([[fallbackIfEmptyFactory], [defaultIfEmptyFactory]])('%p', (operator) => {
  test('calls the factory once per subscription to an empty source, and at no other time', () => {
    const factory = jest.fn(() => []);
    for (const source of [of(undefined), throwError(() => boom), NEVER]) {
      watch(source.pipe(operator(factory))).subscription.unsubscribe();
    }
    expect(factory).not.toHaveBeenCalled();
    const output = EMPTY.pipe(operator(factory));
    valuesOf(output);
    valuesOf(output);
    expect(factory.mock.calls).toEqual([[], []]);
  });

  test('a throwing factory becomes the error', () => {
    expect(watch(EMPTY.pipe(operator(explode))).end).toBe(boom);
  });

  test.each([[EMPTY], [new Subject()]])('the source is released before the factory runs: %#', (source) => {
    const order = [];
    watch(
      source.pipe(
        finalize(() => order.push('released')),
        operator(() => [order.push('factory')]),
      ),
    );
    source.complete?.();
    expect(order).toEqual(['released', 'factory']);
  });

  test('the factory does not run if releasing the source made the subscriber leave', () => {
    const source = new Subject();
    const factory = jest.fn();
    const seen = watch(
      source.pipe(
        finalize(() => seen.subscription.unsubscribe()),
        operator(factory),
      ),
    );
    source.complete();
    expect(factory).not.toHaveBeenCalled();
  });
});

test.each([
  ['text', '"text"'],
  [undefined, 'undefined'],
  [5, '5'],
  [{}, 'Object {}'],
])('a fallback of %p points to the twin', (result, shown) => {
  const expected = 'an Observable, promise, iterable or stream (for one value, use defaultIfEmptyFactory)';
  expect(watch(EMPTY.pipe(fallbackIfEmptyFactory(() => result))).end).toStrictEqual(
    new TypeError(`fallbackIfEmptyFactory: the result of factory must be ${expected}, got ${shown}`),
  );
});

test.each([['text'], [[1, 2]], [undefined], [asyncScheduler]])('a default is one value: %#', (result) => {
  expect(valuesOf(EMPTY.pipe(defaultIfEmptyFactory(() => result)))).toStrictEqual([result]);
});

test.each(Object.entries(pullable))(
  'a fallback that is a %s is read on demand, and released',
  async (_, create) => {
    const log = { read: 0, released: 0 };
    const seen = watch(fallBack(EMPTY, create(log)).pipe(take(2)));
    await settle();
    expect(seen).toMatchObject({ values: [0, 1], end: 'complete' });
    expect(log).toEqual({ read: 2, released: 1 });
  },
);

test('a fallback may be a promise or an array', async () => {
  const seen = watch(fallBack(EMPTY, Promise.resolve(1)));
  await settle();
  expect(seen).toMatchObject({ values: [1], end: 'complete' });
  expect(valuesOf(fallBack(EMPTY, [1, 2]))).toEqual([1, 2]);
});

test('a fallback stream is cancelled while a read is pending', async () => {
  const cancel = jest.fn();
  const seen = watch(fallBack(EMPTY, new ReadableStream({ cancel })));
  await settle();
  seen.subscription.unsubscribe();
  expect(cancel).toHaveBeenCalledTimes(1);
});
