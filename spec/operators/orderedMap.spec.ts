import { orderedMap, pull } from 'more-rxjs';
import {
  concat,
  concatAll,
  concatMap,
  from,
  identity,
  mergeMap,
  NEVER,
  of,
  Subject,
  take,
  tap,
  throwError,
  toArray,
  windowCount,
} from 'rxjs';
import drawn from '../../marbles/orderedMap';
import { Clock, runOut, taking, timeline } from '../support/clock';
import { run } from '../support/jobs';
import { reportedTo } from '../support/reports';
import { boom, byHand, explode, upTo, valuesOf, watch } from '../support/streams';
import { pinDrawn } from '../support/pin';

pinDrawn(drawn);

describe('finishOnError in order', () => {
  const finishing = (job) => orderedMap(job, { concurrency: 3, finishOnError: true });

  test('nothing comes from behind the failed call', () => {
    expect(run('1@0 2@0 3@0 4@0', finishing, { 1: 30, 2: -10, 3: 50 })).toEqual({
      starts: '1@0 2@0 3@0',
      output: '1@30 2 failed@50',
    });
  });

  test('nor from behind an earlier call that fails later', () => {
    expect(run('1@0 2@0 3@0', finishing, { 1: -30, 2: 5, 3: -10 }).output).toBe('3 failed@30');
  });

  test('what the failed call gave first comes, and a generator behind it runs to its end', () => {
    const [first, log] = [new Subject(), []];
    function* steps() {
      yield* [log.push('one'), 0];
      log.push('two');
    }
    const failing = new Subject();
    const seen = watch(of(first, failing, steps()).pipe(finishing(identity)));
    failing.next('b');
    failing.error(boom);
    first.complete();
    expect([seen.values, seen.end, log]).toEqual([['b'], boom, ['one', 'two']]);
  });

  test("a source's error that a failure overtakes is reported, and so is a failure after the subscriber has left", async () => {
    const { calls, project } = byHand();
    const seen = watch(
      concat(
        of(1),
        throwError(() => 'source'),
      ).pipe(finishing(project)),
    );
    const reports = await reportedTo('onStoppedNotification', () => {
      calls[0].error(boom);
      watch(of(1).pipe(finishing(() => Promise.reject('unheard')))).subscription.unsubscribe();
    });
    expect([seen.end, reports.map(({ error }) => error)]).toEqual([boom, ['source', 'unheard']]);
  });
});

test('an array that waits for its turn does not count against maxBuffer', () => {
  const first = new Subject();
  const seen = watch(
    of(first, [1, 2, 3]).pipe(orderedMap(identity, { concurrency: 2, maxBuffer: 0 }), take(3)),
  );
  first.complete();
  expect(seen).toMatchObject({ values: [1, 2, 3], end: 'complete' });
});

describe('with a key', () => {
  /** Each word is a key and a duration. One that ends in `!` fails. */
  function play(script, options) {
    const [clock, starts] = [new Clock(), []];
    const project = (word, index) => {
      starts.push(`${index}@${clock.time}`);
      const done = taking(clock, parseInt(word.slice(1)), word[0]);
      return word.endsWith('!') ? done.pipe(mergeMap(() => throwError(() => boom))) : done;
    };
    const mapped = orderedMap(project, { key: (word) => word[0], scheduler: clock, ...options });
    const log = timeline(clock, from(script.split(' ')).pipe(mapped));
    clock.advance(1000);
    return [starts.join(' '), log.join(' ')];
  }

  test('a value with a busy key takes up a worker, and starts when that call has completed', () => {
    expect(play('a30 b5 b5 a5 c5', { concurrency: 4 })).toEqual([
      '0@0 1@0 2@5 3@30 4@30',
      'a@30 b@30 b@30 a@35 c@35 end@35',
    ]);
  });

  test('index is the position in the source, though calls start in another order', () => {
    expect(play('a9 a1 b1', { concurrency: 3 })[0]).toBe('0@0 2@0 1@9');
  });

  test('rate counts a call when it starts, and the oldest goes first', () => {
    expect(play('a4 a1 b1 c1', { concurrency: 9, rate: { count: 2, per: 10 } })[0]).toBe('0@0 2@0 1@10 3@10');
  });

  test('with finishOnError a value that waits never starts, and no result after it is emitted', () => {
    expect(play('a20 a1 b1 c5! d9', { concurrency: 9, finishOnError: true })).toEqual([
      '0@0 2@0 3@0 4@0',
      'a@20 boom@20',
    ]);
    expect(play('a5! a1', { concurrency: 9, finishOnError: true })).toEqual(['0@0', 'boom@5']);
  });

  test('without it, the error comes at once', () => {
    expect(play('a20 b5! b1', { concurrency: 9 })).toEqual(['0@0 1@0', 'boom@5']);
  });

  test('an array is complete before its turn, and a generator is not', () => {
    const startsWith = (result) => {
      const starts = [];
      const project = (key, index) => (starts.push(index), key === 'a' ? NEVER : result());
      watch(of('a', 'b', 'b').pipe(orderedMap(project, { concurrency: 3, key: (key) => key })));
      return starts;
    };
    expect([startsWith(() => [1, 2]), startsWith(() => [1, 2].values())]).toEqual([
      [0, 1, 2],
      [0, 1],
    ]);
  });

  test('keys are equal as in a Map, and each is taken once', () => {
    const { project, jobs } = byHand();
    const key = jest.fn((x) => x);
    watch(
      of(NaN, NaN, 0, -0, undefined, undefined, {}, {}).pipe(orderedMap(project, { concurrency: 9, key })),
    );
    expect([jobs(), key.mock.calls.length]).toEqual([[NaN, 0, undefined, {}, {}], 8]);
  });

  test('one hung job bounds the reading', () => {
    let count = 0;
    watch(
      pull(upTo(99)).pipe(
        tap(() => count++),
        orderedMap((x) => (x === 0 ? NEVER : of(x)), {
          concurrency: 6,
          key: (x) => x % 2,
          maxBuffer: 0,
        }),
      ),
    );
    expect(count).toBe(6);
  });

  test('with no limit on the workers, those that wait count against maxBuffer', () => {
    const { end } = watch(
      of(1, 1, 1, 1).pipe(orderedMap(() => NEVER, { concurrency: Infinity, key: String, maxBuffer: 2 })),
    );
    expect(end.message).toMatch(/maxBuffer of 2 exceeded while waiting for a call with the same key/);
  });

  test('a key that throws ends it at once, and one that is no function is refused', () => {
    const source = new Subject();
    const seen = watch(source.pipe(orderedMap(() => NEVER, { key: (x) => x > 0 && explode() })));
    upTo(2).forEach((x) => source.next(x));
    expect(seen.end).toBe(boom);
    expect(() => orderedMap(of, { key: 'id' })).toThrow('orderedMap: key must be a function, got "id"');
  });

  test('a long run of one key does not grow the stack', () => {
    const gate = new Subject();
    const project = (x) => (x === 0 ? gate : of(x));
    const seen = watch(from(upTo(50_000)).pipe(orderedMap(project, { concurrency: Infinity, key: () => 0 })));
    gate.complete();
    expect([seen.end, seen.values.length]).toEqual(['complete', 49_999]);
    expect(valuesOf(of(1, 2).pipe(orderedMap((x) => [x], { key: () => 0 })))).toEqual([1, 2]);
  });

  test('a window that waits for its key pauses the source, and so loses nothing', async () => {
    const clock = new Clock();
    const save = (window) =>
      window.pipe(
        toArray(),
        concatMap((all) => taking(clock, 9, all)),
        concatAll(),
      );
    const seen = watch(
      pull(upTo(10)).pipe(windowCount(3), orderedMap(save, { concurrency: 3, key: () => 0 })),
    );
    await runOut(clock);
    expect([seen.end, seen.values]).toEqual(['complete', upTo(10)]);
  });
});
