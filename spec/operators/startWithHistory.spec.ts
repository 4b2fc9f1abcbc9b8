import { BufferLimitError, orderedMap, pull, startWithHistory } from 'more-rxjs';
import { defer, identity, mergeAll, NEVER, of, retry, Subject, take, tap, throwError } from 'rxjs';
import drawn from '../../marbles/startWithHistory';
import { pinDrawn, pinPairs } from '../support/pin';
import { createProbe } from '../support/probe';
import { trackedRows } from '../support/resources';
import { boom, counted, explode, pullable, settle, valuesOf, watch } from '../support/streams';

pinDrawn(drawn);

const keyed = (options) => (A, B) => A.pipe(startWithHistory(B, { key: identity, ...options }));
const overflow = { error: new BufferLimitError('startWithHistory', 2, 'the end of the history') };

// prettier-ignore
pinPairs([
  ['a slow history', keyed(), ['100ms 3 99ms 4 499ms 5', '300ms (123|)'], '300ms (1234) 394ms 5', ['^', '^ 299ms !']],
  ['a quiet source', keyed(), ['-', '-1|'], '-1', ['^', '^-!']],
  ['a repeat that comes long after the history', keyed(), ['-----12|', '1|'], '1-----2|', ['^------!', '^!']],
  ['repeats within either are kept', keyed(), ['---22|', '11|'], '11-22|', ['^----!', '^-!']],
  ['an error of the source', keyed(), ['2-#', '-1---|'], '-1#', ['^-!', '^-!']],
  ['maxBuffer counts values and keys', keyed({ maxBuffer: 2 }), ['1-2', '-3---|'], '-3#', ['^-!', '^-!'], overflow],
  ['and so a key can pass it', keyed({ maxBuffer: 2 }), ['-', '123|'], '12#', ['^-!', '^-!'], overflow],
  ['with no key, the history counts for nothing', keyed({ key: undefined, maxBuffer: 0 }), ['---1|', '11|'], '11-1|', ['^---!', '^-!']],
]);

test('it subscribes to the source first', () => {
  const order = [];
  const noting = (name) => defer(() => (order.push(name), NEVER));
  watch(noting('source').pipe(startWithHistory(noting('history'))));
  expect(order).toEqual(['source', 'history']);
});

test('a key of undefined matches nothing, and the others are equal as in a Map', () => {
  const output = of(undefined, NaN, -0, '1').pipe(
    startWithHistory([undefined, NaN, 0, 1], { key: identity }),
  );
  expect(valuesOf(output)).toEqual([undefined, NaN, 0, 1, undefined, '1']);
});

test.each([[Promise.resolve([1])], [{ then: identity }]])(
  'a promise is refused at the call: %p',
  (promise) => {
    expect(() => startWithHistory(promise)).toThrow(TypeError);
    expect(() => startWithHistory(promise)).toThrow(/^startWithHistory: history is a promise.*defer/);
  },
);

test('inside defer it is fetched again by a retry, and leaves no gap', async () => {
  const [stored, sockets] = [[1], [new Subject(), new Subject()]];
  const [first, second] = sockets;
  const history = defer(async () => [...stored]).pipe(mergeAll());
  const seen = watch(defer(() => sockets.shift()).pipe(startWithHistory(history), retry(1)));
  await settle();
  stored.push(2);
  first.error(boom);
  await settle();
  second.next(3);
  expect(seen.values).toEqual([1, 1, 2, 3]);
});

test('after a source that fails at once, no history is requested', () => {
  const request = counted(NEVER);
  expect([watch(throwError(() => boom).pipe(startWithHistory(request))).end, request.opened]).toEqual([
    boom,
    0,
  ]);
});

test.each([
  ['fails', (source) => source.error(boom), boom],
  ['overflows', (source) => [1, 2, 3].forEach((x) => source.next(x)), overflow.error],
])('a source that %s while a value of the history is being handled waits for that', (_, disturb, error) => {
  const [source, history, log] = [new Subject(), new Subject(), []];
  source.pipe(startWithHistory(history, { maxBuffer: 2 })).subscribe({
    next: (value) => (disturb(source), log.push(value)),
    error: (reason) => log.push(reason),
  });
  history.next(0);
  expect([log, source.observed, history.observed]).toEqual([[0, error], false, false]);
});

test('a cursor is refused, with the name of the cure', () => {
  expect(() => startWithHistory(pullable['async iterable']({}))).toThrow(
    /^startWithHistory: history .*use pull/,
  );
});

test('an error from key is emitted as it is, for a value of the history too', () => {
  expect(watch(NEVER.pipe(startWithHistory([1], { key: explode }))).end).toBe(boom);
});

test('no key is asked for after the subscriber has left', () => {
  const key = jest.fn(identity);
  expect(valuesOf(of(1, 2, 3).pipe(startWithHistory([], { key }), take(1)))).toEqual([1]);
  expect(key).toHaveBeenCalledTimes(1);
});

test('a synchronous history from pull keeps its bound', () => {
  const log = { read: 0 };
  watch(
    NEVER.pipe(
      startWithHistory(pull(pullable.iterable(log))),
      orderedMap(() => NEVER),
    ),
  );
  expect(log.read).toBe(2);
});

test('a pause that is lifted while the buffer is emitted does not pour a source into it', () => {
  const [probe, log, history] = [createProbe(), { read: 0 }, new Subject()];
  let pause;
  watch(
    pull(pullable.iterable(log)).pipe(
      probe.pauses,
      tap((row) => row === 1 && (pause = probe.pause())),
      startWithHistory(history, { maxBuffer: 100 }),
      tap(() => pause.unsubscribe()),
      orderedMap(() => NEVER, { concurrency: 3 }),
    ),
  );
  history.complete();
  expect(log.read).toBe(4);
});

test('it keeps the keys of the history, and none of its rows or of the source', async () => {
  const [rows, source] = [trackedRows(), new Subject()];
  const subscription = source.pipe(startWithHistory(rows.make(50), { key: ({ id }) => id })).subscribe();
  rows.make(99).forEach((row) => source.next(row));
  expect([await rows.alive(), subscription.closed]).toEqual([0, false]);
});
