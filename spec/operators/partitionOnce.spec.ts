import { BufferLimitError, partitionOnce } from 'more-rxjs';
import {
  catchError,
  concat,
  defer,
  EMPTY,
  firstValueFrom,
  lastValueFrom,
  merge,
  mergeMap,
  NEVER,
  of,
  retry,
  Subject,
  switchMap,
  take,
  tap,
  throwError,
  timer,
} from 'rxjs';
import { pinEach } from '../support/pin';
import { boom, counted, explode, valuesOf, watch } from '../support/streams';

const isOdd = (x) => x % 2 === 1;
const failing = (...values) =>
  concat(
    of(...values),
    throwError(() => boom),
  );

const forms = {
  selector: (select, options) => partitionOnce(isOdd, select, options),
  pair: (select, options) => (source) =>
    source.pipe(
      partitionOnce(isOdd, options),
      mergeMap((halves) => select(...halves)),
    ),
  source: (select, options) => (source) => select(...partitionOnce(source, isOdd, options)),
};

describe.each(Object.entries(forms))('with a %s', (_, form) => {
  const waitingFor = (half) => ({
    error: new BufferLimitError(
      'partitionOnce',
      1,
      `a subscriber to the ${half} half`,
      'maxBuffer',
      '; subscribe to both, or set replay',
    ),
  });
  // prettier-ignore
  pinEach([
    ['an empty source', form(merge), '--|', '--|', '^-!'],
    ['a source that never ends', form(merge), '-1-2', '-1-2', '^'],
    ['an error', form(merge), '-1-2#', '-1-2#', '^---!'],
    ['unsubscription', form(merge), '-1--2|', '-1', '^--!', { observed: '^--!' }],
    ['one half after the other', form(concat), '2-1-|', '--1-(2|)', '^---!'],
    ['maxBuffer', form((odd) => odd, { maxBuffer: 1 }), '1214|', '1-1#', '^--!', waitingFor('second')],
    ['maxBuffer, the other way', form((_, even) => even, { maxBuffer: 1 }), '121|', '-2#', '^-!', waitingFor('first')],
    ['a half that was left keeps nothing', form((odd, even) => merge(odd.pipe(take(1)), even), { maxBuffer: 0 }), '1132|', '1--2|', '^---!'],
  ]);

  test('known answer: a synchronous source is subscribed once, and nothing is lost', () => {
    const effect = jest.fn();
    const source = counted(of(1, 2, 3, 4).pipe(tap(effect)));
    expect(valuesOf(source.pipe(form(merge))).sort()).toEqual([1, 2, 3, 4]);
    expect([source.opened, source.released, effect.mock.calls.length]).toEqual([1, 1, 4]);
  });
});

describe('piped with a selector', () => {
  // prettier-ignore
  pinEach([
    ['halves that are subscribed late get values and error', partitionOnce(isOdd, (odd) => timer(5).pipe(switchMap(() => odd))), '12#', '-----(1#)', '^-!'],
    ['a half may catch the error', partitionOnce(isOdd, (...halves) => merge(...halves.map((half) => half.pipe(catchError(() => timer(2)))))), '-#', '---(00|)', '^!'],
    ['an error that no half can hear goes to the output', partitionOnce(isOdd, (odd, even) => merge(odd.pipe(take(1)), even.pipe(take(1)), NEVER)), '12-#', '12-#', '^--!'],
    ['so does a limit that no half is there to hear', partitionOnce(isOdd, () => NEVER, { maxBuffer: 0 }), '-1', '-#', '^!', { error: new BufferLimitError('partitionOnce', 0, 'a subscriber to the first half', 'maxBuffer', '; subscribe to both, or set replay') }],
    ['a result that ends at once leaves the source alone', partitionOnce(isOdd, () => ['a']), '-1|', '(a|)', []],
    ['a half is not a second pass', partitionOnce(isOdd, (odd) => concat(odd, odd)), '-1|', '-1|', '^-!'],
  ]);

  test('the predicate gets each value and index once', () => {
    const predicate = jest.fn(isOdd);
    valuesOf(of(5, 6).pipe(partitionOnce(predicate, merge)));
    expect(predicate.mock.calls).toEqual([
      [5, 0],
      [6, 1],
    ]);
  });

  test('a bad selector is the error, and the source is left alone', () => {
    const source = counted(of(1));
    expect(watch(source.pipe(partitionOnce(isOdd, explode))).end).toBe(boom);
    expect(watch(source.pipe(partitionOnce(isOdd, () => undefined))).end.message).toMatch(
      /^partitionOnce: the result of selector must be an Observable, .*, got undefined$/,
    );
    expect(source.opened).toBe(0);
  });
});

describe('piped to a pair', () => {
  test('completes when both halves have come and gone', () => {
    const source = counted(NEVER);
    const seen = watch(source.pipe(partitionOnce(isOdd)));
    const [odd, even] = seen.values[0];
    watch(odd).subscription.unsubscribe();
    const last = watch(even);
    watch(odd).subscription.unsubscribe();
    expect([seen.end, source.released]).toEqual(['open', 0]);
    last.subscription.unsubscribe();
    expect([seen.end, source.opened, source.released]).toEqual(['complete', 1, 1]);
  });

  test('takes its options after a selector of undefined, too', () => {
    expect(watch(of(1).pipe(partitionOnce(isOdd, undefined, { maxBuffer: 0 }))).end.limit).toBe(0);
  });

  test("ends with the source's error, as its halves do", () => {
    const halves = [];
    const seen = watch(failing(1).pipe(partitionOnce(isOdd)), (pair) =>
      halves.push(...pair.map((half) => watch(half))),
    );
    expect([seen, ...halves].map(({ end }) => end)).toEqual([boom, boom, boom]);
  });

  test('a half holds the source after the pair has been left', () => {
    const subject = new Subject();
    const source = counted(subject);
    let odd;
    watch(source.pipe(partitionOnce(isOdd), take(1)), (pair) => (odd = watch(pair[0])));
    subject.next(1);
    odd.subscription.unsubscribe();
    expect([odd.values, source.opened, source.released]).toEqual([[1], 1, 1]);
  });

  test.each([[firstValueFrom], [lastValueFrom]])(
    'the pair outlives its subscription with %p',
    async (promiseOf) => {
      const source = counted(of(1, 2, 3));
      const [odd, even] = await promiseOf(source.pipe(partitionOnce(isOdd)));
      expect([valuesOf(even), valuesOf(odd), source.opened]).toEqual([[2], [1, 3], 1]);
      expect([valuesOf(odd), source.opened]).toEqual([[1, 3], 2]);
    },
  );
});

describe('called with a source', () => {
  test('known answer: both halves of a request make one request', () => {
    const response = new Subject();
    const request = counted(response);
    const halves = partitionOnce(request, isOdd);
    expect(request.opened).toBe(0);
    const seen = halves.map((half) => watch(half));
    response.next(2);
    response.complete();
    expect([seen[0].values, seen[1].values, request.opened]).toEqual([[], [2], 1]);
  });

  test('takes any input', () => {
    expect(partitionOnce(new Set([1, 2, 3]), isOdd).map(valuesOf)).toEqual([[1, 3], [2]]);
  });

  test('further subscribers join live', () => {
    const source = new Subject();
    const [odd, even] = partitionOnce(source, isOdd);
    watch(even);
    source.next(1);
    const [first, second] = [watch(odd), watch(odd)];
    source.next(3);
    first.subscription.unsubscribe();
    source.next(5);
    expect([first.values, second.values]).toEqual([
      [1, 3],
      [3, 5],
    ]);
  });

  test('a value pushed while a half catches up comes after what was kept, and so does the ending', () => {
    const source = new Subject();
    const [odd, even] = partitionOnce(source, isOdd);
    watch(even);
    source.next(1);
    source.next(3);
    const seen = watch(odd, (x) => x === 1 && (source.next(5), source.complete()));
    expect(seen).toMatchObject({ values: [1, 3, 5], end: 'complete' });
  });

  test('after a pass was left midway, the other half gets a whole one', () => {
    const source = counted(of(2, 1, 4, 3));
    const [odd, even] = partitionOnce(source, isOdd);
    expect([valuesOf(odd.pipe(take(1))), valuesOf(even), source.opened]).toEqual([[1], [2, 4], 2]);
    expect([valuesOf(odd), source.opened]).toEqual([[1, 3], 2]);
  });

  test('retry on both halves shares each fresh pass', () => {
    const attempts = [new Subject(), new Subject()];
    const source = counted(defer(() => attempts[source.opened - 1]));
    const seen = partitionOnce(source, isOdd).map((half) => watch(half.pipe(retry(1))));
    attempts[0].next(2);
    attempts[0].error(boom);
    [3, 4].forEach((x) => attempts[1].next(x));
    attempts[1].complete();
    expect(seen).toMatchObject([
      { values: [3], end: 'complete' },
      { values: [2, 4], end: 'complete' },
    ]);
    expect(source.opened).toBe(2);
  });

  test('fresh passes do not take away what an ended one kept', () => {
    const passes = [failing(1, 2), of(3, 4), of(5, 6), EMPTY];
    const [odd, even] = partitionOnce(
      defer(() => passes.shift()),
      isOdd,
    );
    expect([valuesOf(odd.pipe(retry(1))), valuesOf(odd)]).toEqual([[1, 3], [5]]);
    expect(watch(even)).toMatchObject({ values: [2], end: boom });
    expect([valuesOf(even), valuesOf(even)]).toEqual([[6], []]);
  });
});

test('what an ended pass kept for the first half outlasts a fresh pass too', () => {
  const passes = [of(1, 2), of(3, 4)];
  const [odd, even] = partitionOnce(
    defer(() => passes.shift()),
    isOdd,
  );
  expect([even, even, odd, odd].map(valuesOf)).toEqual([[2], [4], [1], [3]]);
});

test('one half may catch the error, though the other has been left', () => {
  const select = (odd, even) =>
    merge(odd.pipe(take(1)), even.pipe(catchError(() => concat(of('caught'), NEVER))));
  expect(watch(failing(1).pipe(partitionOnce(isOdd, select)))).toMatchObject({
    values: [1, 'caught'],
    end: 'open',
  });
});

test("a selector's result may outlast the source", () => {
  expect(watch(of(1).pipe(partitionOnce(isOdd, (odd, even) => merge(odd, even, NEVER)))).end).toBe('open');
});
