import { BufferLimitError, splitWindows } from 'more-rxjs';
import {
  concat,
  concatMap,
  count,
  filter,
  firstValueFrom,
  forkJoin,
  NEVER,
  of,
  range,
  reduce,
  retry,
  shareReplay,
  Subject,
  switchMap,
  take,
  throwError,
  timer,
  toArray,
} from 'rxjs';
import drawn from '../../marbles/splitWindows';
import { pinDrawn, pinEach } from '../support/pin';
import { boom, counted, valuesOf, watch } from '../support/streams';

pinDrawn(drawn);

const zero = (x) => x === 0;
const slowly = (source) =>
  source.pipe(
    splitWindows(zero),
    concatMap((w) =>
      timer(5).pipe(
        switchMap(() => w),
        toArray(),
      ),
    ),
  );

// prettier-ignore
pinEach([
  ['an empty source is one empty window', splitWindows(zero), '--|', '--(x|)', '^-!', { inner: { x: '|' } }],
  ['keepEmpty', splitWindows(zero, { keepEmpty: false }), '0-1-0|', '--x--|', '^----!', { inner: { x: '1-|' } }],
  ['a source that never ends', splitWindows(zero), '-1-2', '-x', '^', { inner: { x: '1-2' } }],
  ['separator: end', splitWindows(zero, { separator: 'end' }), '1-0-0|', 'x---y|', '^----!', { inner: { x: '1-(0|)', y: '(0|)' } }],
  ['separator: start', splitWindows(zero, { separator: 'start' }), '1-0-2|', 'x-y--|', '^----!', { inner: { x: '1-|', y: '0-2|' } }],
  ['maxSplits', splitWindows(zero, { maxSplits: 0 }), '1-0|', 'x--|', '^--!', { inner: { x: '1-0|' } }],
  ['an error between windows', splitWindows(zero), '1-0-#', 'x---#', '^---!', { inner: { x: '1-|' } }],
  ['unsubscription between windows', splitWindows(zero), '1-0---2|', 'x', '^---!', { inner: { x: '1-|' }, observed: '^---!' }],
  ['values that pass straight on are not held', splitWindows(zero, { maxBuffer: 0 }), '12|', 'x-|', '^-!', { inner: { x: '12|' } }],
  ['no window behind a slow concatMap is short', slowly, '120304|', '-----a----b----(c|)', '^-----!', { values: { a: [1, 2], b: [3], c: [4] } }],
]);

test('the second window gives its value before the error', () => {
  const windows = [];
  const source = concat(
    of(1, 2, 3, 10, 1),
    throwError(() => boom),
  );
  watch(source.pipe(splitWindows((x) => x >= 10)), (window) => windows.push(watch(window)));
  expect(windows).toMatchObject([
    { values: [1, 2, 3], end: 'complete' },
    { values: [1], end: boom },
  ]);
});

test('a window that was cut short errors after its values', async () => {
  const source = counted(concat(of(1, 2), NEVER));
  const seen = watch(await firstValueFrom(source.pipe(splitWindows(zero))));
  expect(seen.values).toEqual([1]);
  expect(seen.end.message).toBe('splitWindows: cut short, because the source was unsubscribed');
  expect(source.released).toBe(1);
});

test('a window that its first value also closes is whole, even if the subscriber leaves at it', () => {
  const [window] = valuesOf(of(0, 1).pipe(splitWindows(zero, { separator: 'end' }), take(1)));
  expect(valuesOf(window)).toEqual([0]);
});

test('maxBuffer limits each window by itself', () => {
  const source = new Subject();
  const seen = watch(source.pipe(splitWindows(zero, { maxBuffer: 2 })));
  [1, 1, 0, 2, 3].forEach((x) => source.next(x));
  expect(seen.end).toBe('open');
  source.next(4);
  expect(seen.end).toEqual(new BufferLimitError('splitWindows', 2, 'a subscriber to a window'));
  expect(watch(seen.values[1])).toMatchObject({ values: [2, 3, 4], end: seen.end });
});

describe('a window that is subscribed more than once', () => {
  const through = (source, project) => watch(source.pipe(splitWindows(zero), concatMap(project)));
  const tooLate = new TypeError(
    'splitWindows: a window was subscribed again, too late to get all its values; to read it more than once, use shareReplay',
  );
  const sum = reduce((total, x) => total + x, 0);
  const failingOnce = (saved) => (rows) => (saved.push(rows) === 1 ? throwError(() => boom) : of('saved'));

  test('gives every value to all who subscribe at once', () => {
    const seen = through(of(3, 4, 0), (w$) => forkJoin([w$.pipe(count()), w$.pipe(sum)]));
    expect(seen).toMatchObject({
      values: [
        [2, 7],
        [0, 0],
      ],
      end: 'complete',
    });
  });

  test('refuses one who would miss a value', () => {
    expect(through(concat(of(1, 2), NEVER), (w$) => concat(w$.pipe(take(1)), w$)).end).toEqual(tooLate);
  });

  test.each([[[1, 2]], [[]]])('refuses a retry after its completion: %j', (rows) => {
    const saved = [];
    const seen = through(of(...rows), (w$) => w$.pipe(toArray(), concatMap(failingOnce(saved)), retry(1)));
    expect([seen.end, saved]).toEqual([tooLate, [rows]]);
  });

  test('which shareReplay mends', () => {
    const saved = [];
    const seen = through(of(1, 2), (w$) =>
      w$.pipe(shareReplay(), toArray(), concatMap(failingOnce(saved)), retry(1)),
    );
    expect([seen.end, saved.map(String)]).toEqual(['complete', ['1,2', '1,2']]);
  });

  test("gives a retry the source's error, which says more", () => {
    const windows = [];
    watch(
      concat(
        of(1),
        throwError(() => boom),
      ).pipe(splitWindows(zero)),
      (w$) => windows.push(watch(w$.pipe(retry(1)))),
    );
    expect(windows).toMatchObject([{ values: [1], end: boom }]);
  });
});

test('windows that are skipped do not add up to the limit', () => {
  const sizes = range(1, 10_300).pipe(
    splitWindows((x) => x % 10 === 0, { separator: 'end', maxBuffer: 10 }),
    filter((_, index) => index % 1000 === 0),
    concatMap(count()),
  );
  expect(valuesOf(sizes)).toEqual([10, 10]);
});
