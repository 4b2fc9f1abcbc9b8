import { fallbackIfEmptyFactory } from 'more-rxjs';
import * as more from 'more-rxjs';
import { defer, EMPTY, filter, ignoreElements, NEVER, Observable, of, take, tap } from 'rxjs';
import drawn from '../../marbles/fallbackIfEmptyFactory';
import { pinDrawn, pinPairs } from '../support/pin';
import { awaited, boom, counted, explode, pullable, settle, valuesOf, watch } from '../support/streams';
import { stopped } from './families/stopping';
import { callsFactoryIfEmpty } from './families/ifEmpty';

pinDrawn(drawn);

const fallBack = (A, B) => A.pipe(fallbackIfEmptyFactory(() => B));

// prettier-ignore
pinPairs([
  ['a source that never ends', fallBack, ['-', 'a|'], '-', ['^', []]],
  ['an empty fallback', fallBack, ['-|', '--|'], '---|', ['^!', '-^-!']],
  ['a failing fallback', fallBack, ['-|', 'a-#'], '-a-#', ['^!', '-^-!']],
  ['unsubscription before the source ends', fallBack, ['---|', 'a|'], '-', ['^-!', []], { observed: '^-!' }],
]);

test.each([
  [undefined, 'undefined'],
  [5, '5'],
  [{}, 'Object {}'],
])('a fallback of %p points to the twin', (result, shown) => {
  const expected = 'an Observable, promise, iterable or stream (for one value, use defaultIfEmptyFactory)';
  expect(watch(EMPTY.pipe(fallbackIfEmptyFactory(() => result))).end).toStrictEqual(
    new TypeError(`fallbackIfEmptyFactory: the result of factory must be ${expected}, got ${shown}`),
  );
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

describe('a fallback that calls itself', () => {
  const DEPTH = 50_000;
  const polling = (request$) => {
    const poll = () => request$.pipe(fallbackIfEmptyFactory(poll));
    return poll();
  };

  test('answers and completes, if the requests end at once', () => {
    const request$ = counted(defer(() => (request$.opened < DEPTH ? EMPTY : of('answer'))));
    expect([valuesOf(polling(request$)), request$.released]).toEqual([['answer'], DEPTH]);
  });

  test.each([
    ['answers and completes', (request) => (request.next(1), request.complete()), [1], 'complete'],
    ['fails', (request) => request.error(boom), [], boom],
    ['can be unsubscribed', (_, seen) => seen.subscription.unsubscribe(), [], 'open'],
  ])('%s, if they end later', (_, finish, values, end) => {
    let request;
    const request$ = counted(new Observable((subscriber) => void (request = subscriber)));
    const seen = watch(polling(request$));
    while (request$.opened < DEPTH) request.complete();
    finish(request, seen);
    expect([seen.values, seen.end, request$.released]).toEqual([values, end, DEPTH]);
  });

  test('also after promises', async () => {
    let asked = 0;
    const request$ = defer(async () => ++asked).pipe(filter((count) => count === 20_000));
    expect(await awaited(polling(request$))).toEqual({ values: [20_000], end: 'complete' });
  });

  test('fails if the factory throws further down', () => {
    const poll = (depth) =>
      EMPTY.pipe(fallbackIfEmptyFactory(() => (depth < 3 ? poll(depth + 1) : explode())));
    expect(watch(poll(0)).end).toBe(boom);
  });
});

describe('what its page warns of', () => {
  test('takes a promise of undefined for a value, unless that is filtered out', async () => {
    const [miss, hit] = [async () => undefined, async () => 'hit'].map(more.fallbackIfEmptyFactory);
    expect((await awaited(EMPTY.pipe(miss, hit))).values).toEqual([undefined]);
    expect((await awaited(EMPTY.pipe(miss, filter(Boolean), hit))).values).toEqual(['hit']);
  });

  test('emits nothing for an empty array, which defaultIfEmptyFactory emits', () => {
    expect(valuesOf(EMPTY.pipe(more.fallbackIfEmptyFactory(() => [])))).toEqual([]);
    expect(valuesOf(EMPTY.pipe(more.defaultIfEmptyFactory(() => [])))).toEqual([[]]);
  });

  test('after an update that emits nothing creates as well', () => {
    const writes = [];
    const update = (source) =>
      source.pipe(
        tap(() => writes.push('update')),
        ignoreElements(),
      );
    valuesOf(
      of('found').pipe(
        update,
        more.fallbackIfEmptyFactory(() => (writes.push('create'), EMPTY)),
      ),
    );
    expect(writes).toEqual(['update', 'create']);
  });
});

test('a stop before fallbackIfEmptyFactory starts the fallback', () => {
  const server = counted(NEVER);
  const fallBack = fallbackIfEmptyFactory(() => server);
  stopped([], (feed, stop) => feed.pipe(fallBack, stop));
  expect(server.opened).toBe(0);
  stopped([], (feed, stop) => feed.pipe(stop, fallBack));
  expect(server.opened).toBe(1);
});

callsFactoryIfEmpty(fallbackIfEmptyFactory);
