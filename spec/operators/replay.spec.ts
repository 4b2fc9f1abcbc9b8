import { partitionOnce } from 'more-rxjs';
import {
  BehaviorSubject,
  catchError,
  concat,
  defer,
  EMPTY,
  merge,
  NEVER,
  of,
  retry,
  Subject,
  throwError,
} from 'rxjs';
import { boom, counted, valuesOf, watch } from '../support/streams';

const isOdd = (x) => x % 2 === 1;
const failingOnce = (
  tries = [
    concat(
      of(1, 2),
      throwError(() => boom),
    ),
    of(3, 4),
  ],
) => counted(defer(() => tries.shift()));

test.each([
  [1, [1]],
  [undefined, []],
  [0, []],
])('known answer: with a replay of %p, a half that is subscribed again gets %p', (replay, again) => {
  const [odd, even] = partitionOnce(new BehaviorSubject(1), isOdd, { replay });
  watch(even);
  const first = watch(odd);
  first.subscription.unsubscribe();
  expect([first.values, watch(odd).values]).toEqual([replay === 0 ? [] : [1], again]);
});

test('a completed source is not read again, and each half has its own last values', () => {
  const source = counted(of(1, 2, 3, 5, 4, 6));
  const [odd, even] = partitionOnce(source, isOdd, { replay: 2 });
  expect([odd, odd, even, even].map(valuesOf)).toEqual([
    [1, 3, 5],
    [3, 5],
    [4, 6],
    [4, 6],
  ]);
  expect(source.opened).toBe(1);
});

test('a failed one is, for either half', () => {
  const source = failingOnce();
  const [odd, even] = partitionOnce(source, isOdd, { replay: 9 });
  expect(watch(odd)).toMatchObject({ values: [1], end: boom });
  expect([valuesOf(even), valuesOf(odd), source.opened]).toEqual([[4], [3], 2]);

  const [again, other] = partitionOnce(failingOnce(), isOdd, { replay: 9 });
  expect([valuesOf(again.pipe(retry(1))), valuesOf(other)]).toEqual([[1, 3], [4]]);
});

test('when the last subscriber leaves early, all is forgotten', () => {
  const source = new Subject();
  const [odd, even] = partitionOnce(source, isOdd, { replay: 1 });
  const [first, second] = [watch(odd), watch(odd)];
  [1, 2].forEach((x) => source.next(x));
  first.subscription.unsubscribe();
  source.next(3);
  second.subscription.unsubscribe();
  expect([first.values, second.values, source.observed]).toEqual([[1], [1, 3], false]);
  expect([watch(even).values, watch(odd).values]).toEqual([[], []]);
});

test('values pushed back during a replay come after it, though they push it out', () => {
  const source = new Subject();
  const [odd, even] = partitionOnce(source, isOdd, { replay: 2 });
  watch(even);
  [1, 3].forEach((x) => source.next(x));
  const seen = watch(odd, (x) => x === 1 && ([5, 7, 9].forEach((y) => source.next(y)), source.complete()));
  expect(seen).toMatchObject({ values: [1, 3, 5, 7, 9], end: 'complete' });
});

test('only what is kept counts against maxBuffer', () => {
  const run = (replay) => partitionOnce(of(1, 3, 5, 2, 4, 6), isOdd, { replay, maxBuffer: 4 })[0];
  expect(valuesOf(run(2))).toEqual([1, 3, 5]);
  expect(watch(run(3)).end.message).toMatch(
    'maxBuffer of 4 exceeded while waiting for further subscribers to replay to; lower replay',
  );
});

describe('piped', () => {
  const through = (source, selector) => watch(source.pipe(partitionOnce(isOdd, selector, { replay: 1 })));

  test('a selector may subscribe to a half twice, or retry it', () => {
    expect(through(of(1, 2, 3, 4), (odd, even) => concat(odd, even, odd)).values).toEqual([1, 3, 4, 3]);
    expect(through(failingOnce(), (odd) => odd.pipe(retry(1)))).toMatchObject({
      values: [1, 3],
      end: 'complete',
    });
  });

  test('an error that no half passes on goes to the output', () => {
    const failing = throwError(() => boom);
    expect(through(failing, () => NEVER).end).toBe(boom);
    expect(through(failing, (odd) => merge(odd.pipe(catchError(() => EMPTY)), NEVER)).end).toBe('open');
  });

  test('the pair replays, and completes when both halves have come and gone', () => {
    const seen = watch(new BehaviorSubject(1).pipe(partitionOnce(isOdd, { replay: 1 })));
    const [[odd, even]] = seen.values;
    watch(odd).subscription.unsubscribe();
    const again = watch(odd);
    watch(even).subscription.unsubscribe();
    expect([again.values, seen.end]).toEqual([[1], 'open']);
    again.subscription.unsubscribe();
    expect(seen.end).toBe('complete');
  });
});
