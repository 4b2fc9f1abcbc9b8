import { BufferLimitError, partitionOnce } from 'more-rxjs';
import {
  BehaviorSubject,
  catchError,
  concat,
  defer,
  EMPTY,
  firstValueFrom,
  lastValueFrom,
  merge,
  mergeAll,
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
import drawn from '../../marbles/partitionOnce';
import { pinDrawn, pinEach } from '../support/pin';
import { boom, counted, explode, valuesOf, watch } from '../support/streams';

pinDrawn(drawn);

const isOdd = (x) => x % 2 === 1;

const failing = (...values) =>
  concat(
    of(...values),
    throwError(() => boom),
  );

const ADVICE = '; subscribe to both or set replay, or for only one use filter';
const again = (name) =>
  new TypeError(
    `partitionOnce: the ${name} output was subscribed again after the source had completed; to give its values again, set replay; to load them again, put the pipe in a switchMap`,
  );
const cutShort = expect.objectContaining({
  name: 'Error',
  message: expect.stringMatching(
    /^partitionOnce: the second output was cut short.* selector, or set replay$/,
  ),
});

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
      `a subscriber to the ${half} output`,
      'maxBuffer',
      ADVICE,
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

  test('a synchronous source is subscribed once, and nothing is lost', () => {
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
    ['so does a limit that no half is there to hear', partitionOnce(isOdd, () => NEVER, { maxBuffer: 0 }), '-1', '-#', '^!', { error: new BufferLimitError('partitionOnce', 0, 'a subscriber to the first output', 'maxBuffer', ADVICE) }],
    ['a result that ends at once leaves the source alone', partitionOnce(isOdd, () => ['a']), '-1|', '(a|)', []],
    ['a half is not a second pass', partitionOnce(isOdd, (odd) => concat(odd, odd)), '-1|', '-1#', '^-!', { error: again('first') }],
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
      expect([watch(odd).end, source.opened]).toEqual([again('first'), 1]);
    },
  );
});

describe('called with a source', () => {
  test('both halves of a request make one request', () => {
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

  test('a pass that is left gives the other output what it has read, and then an error', () => {
    const queue = [2, 1, 4];
    const draining = defer(function* () {
      while (queue.length > 0) yield queue.shift();
    });
    const [odd, even] = partitionOnce(draining, isOdd);
    expect(valuesOf(odd.pipe(take(1)))).toEqual([1]);
    expect(watch(even)).toMatchObject({ values: [2], end: cutShort });
    expect(valuesOf(even)).toEqual([4]);
  });

  test('two outputs that are awaited in turn make one request', async () => {
    const request = counted(defer(async () => [2, 1]).pipe(mergeAll()));
    const [odd, even] = partitionOnce(request, isOdd);
    expect([await firstValueFrom(odd), await firstValueFrom(even), request.opened]).toEqual([1, 2, 1]);
  });

  test('what passes that were left have read counts against maxBuffer', () => {
    const [odd] = partitionOnce(of(2, 1), isOdd, { maxBuffer: 2 });
    const ends = [1, 2, 3].map(() => watch(odd.pipe(take(1))).end);
    expect(ends).toEqual(['complete', 'complete', expect.any(BufferLimitError)]);
  });

  test('a reload of either output is refused, and makes no request', () => {
    const request = counted(of(1, 2));
    const outputs = partitionOnce(request, isOdd);
    expect(outputs.map(valuesOf)).toEqual([[1], [2]]);
    expect([outputs.map((output) => watch(output).end), request.opened]).toEqual([
      [again('first'), again('second')],
      1,
    ]);
  });

  test('a retry keeps what the other output has not delivered, and drops the old error', () => {
    const request = counted(defer(() => (request.opened === 1 ? failing('b1') : of('a2', 'b2'))));
    const both = merge(...partitionOnce(request, (x) => x[0] === 'a')).pipe(retry(1));
    expect([valuesOf(both), request.opened]).toEqual([['a2', 'b1', 'b2'], 2]);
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

  describe('after a request that failed before any value', () => {
    const failingOnce = () => {
      const request = counted(defer(() => (request.opened === 1 ? failing() : of(1, 2 * request.opened))));
      return request;
    };

    test('a retry of both outputs in turn gets both from the second request', () => {
      const request = failingOnce();
      const both = concat(...partitionOnce(request, isOdd)).pipe(retry(1));
      expect([valuesOf(both), request.opened]).toEqual([[1, 4], 2]);
    });

    test('an output that is opened after the other has retried is not a request behind', () => {
      const [odd, even] = partitionOnce(failingOnce(), isOdd);
      expect([odd.pipe(retry(1)), even].map(valuesOf)).toEqual([[1], [4]]);
    });

    test('with no retry, both outputs get its error', () => {
      expect(partitionOnce(failingOnce(), isOdd).map((output) => watch(output).end)).toEqual([boom, boom]);
    });
  });
});

test('one half may catch the error, though the other has been left', () => {
  const select = (odd, even) =>
    merge(odd.pipe(take(1)), even.pipe(catchError(() => concat(of('caught'), NEVER))));
  expect(watch(failing(1).pipe(partitionOnce(isOdd, select)))).toMatchObject({
    values: [1, 'caught'],
    end: 'open',
  });
});

test('an output that is yet to be subscribed gets the error, though the other has been left', () => {
  const later = new Subject();
  const select = (odd, even) => merge(odd.pipe(take(1)), later.pipe(switchMap(() => even)));
  const seen = watch(failing(1, 2).pipe(partitionOnce(isOdd, select)));
  later.next();
  expect(seen).toMatchObject({ values: [1, 2], end: boom });
});

test('with replay, an output that comes after a retry joins that retry', () => {
  const attempts = [new Subject(), new Subject()];
  const source = counted(defer(() => attempts[source.opened - 1]));
  const [odd, even] = partitionOnce(source, isOdd, { replay: 1 });
  watch(odd.pipe(retry(1)));
  attempts[0].error(boom);
  attempts[1].next(2);
  expect([watch(even).values, source.opened]).toEqual([[2], 2]);
});

test("a selector's result may outlast the source", () => {
  expect(watch(of(1).pipe(partitionOnce(isOdd, (odd, even) => merge(odd, even, NEVER)))).end).toBe('open');
});

describe('with replay', () => {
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
  ])('with a replay of %p, a half that is subscribed again gets %p', (replay, again) => {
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

    test('the pair replays for as long as the pipe is subscribed', () => {
      const seen = watch(new BehaviorSubject(1).pipe(partitionOnce(isOdd, { replay: 1 })));
      const [[odd, even]] = seen.values;
      watch(odd).subscription.unsubscribe();
      const again = watch(odd);
      watch(even).subscription.unsubscribe();
      expect([again.values, seen.end]).toEqual([[1], 'open']);
      again.subscription.unsubscribe();
      expect([watch(odd).values, seen.end]).toEqual([[1], 'open']);
    });

    test("an output's first subscriber gets what a failed pass has read for it", () => {
      const subject = new Subject();
      const source = counted(subject);
      const inTurn = (...outputs) => concat(...outputs.map((output) => output.pipe(catchError(() => EMPTY))));
      const seen = watch(source.pipe(partitionOnce(isOdd, inTurn, { replay: 5 })));
      [1, 2].forEach((x) => subject.next(x));
      subject.error(boom);
      expect([seen.values, seen.end, source.opened]).toEqual([[1, 2], 'complete', 1]);
    });

    test('two tabs over a live feed each show their last value', () => {
      const feed = new Subject();
      const [tabs] = watch(feed.pipe(partitionOnce(isOdd, { replay: 1 }))).values;
      const show = (tab) => {
        const seen = watch(tabs[tab]);
        seen.subscription.unsubscribe();
        return seen.values;
      };
      [1, 2, 3].forEach((x) => feed.next(x));
      expect([0, 1, 0, 1].map(show)).toEqual([[3], [2], [3], [2]]);
    });
  });
});

describe('in a pipe', () => {
  test('retry works before it, and not on the outputs within a selector', () => {
    const flaky = () => {
      let tries = 0;
      return defer(() => (tries++ === 0 ? throwError(() => boom) : of(1, 2)));
    };
    const inside = partitionOnce(isOdd, (a, b) => merge(a.pipe(retry(1)), b.pipe(retry(1))));
    expect(watch(flaky().pipe(inside)).end).toBe(boom);
    expect(
      valuesOf(
        flaky().pipe(
          retry(1),
          partitionOnce(isOdd, (a, b) => merge(a, b)),
        ),
      ),
    ).toEqual([1, 2]);
  });
});
