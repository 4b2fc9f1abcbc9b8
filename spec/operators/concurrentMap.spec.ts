import { concurrentMap, orderedMap, pausable, pull } from 'more-rxjs';
import { concat, from, identity, NEVER, of, Subject } from 'rxjs';
import drawn from '../../marbles/concurrentMap';
import { Clock } from '../support/clock';
import { run } from '../support/jobs';
import { createProbe } from '../support/probe';
import { reportedTo } from '../support/reports';
import { boom, byHand, endless, explode, pullable, settle, upTo, watch } from '../support/streams';
import { pinDrawn } from '../support/pin';

pinDrawn(drawn);

const key = (value) => value[0];

describe('concurrentMap', () => {
  test('a slow job idles no other worker', () => {
    const startsOf = (operator) =>
      run('1@0 2@0 3@0', (job) => operator(job, { concurrency: 2 }), { 1: 1000, all: 10 }).starts;
    expect([concurrentMap, orderedMap].map(startsOf)).toEqual(['1@0 2@0 3@10', '1@0 2@0 3@1000']);
  });

  test('other keys pass a busy one', () => {
    const { output } = run('a1@0 a2@0 b1@0 b2@0', (job) => concurrentMap(job, { concurrency: 2, key }), {
      a1: 100,
      all: 10,
    });
    expect(output).toBe('b1@10 b2@20 a1@100 a2@110');
  });

  test('of the values that can start, the oldest does', () => {
    const { starts } = run(
      'a1@0 b1@0 a2@0 c1@0 b2@0 a3@0',
      (job) => concurrentMap(job, { concurrency: 1, key }),
      { all: 1 },
    );
    expect(starts).toBe('a1@0 b1@1 a2@2 c1@3 b2@4 a3@5');
  });

  test('keys are equal as in a Map, and one that is idle starts afresh', () => {
    const [source, { calls, project, jobs }] = [new Subject(), byHand()];
    watch(source.pipe(concurrentMap(project, { concurrency: Infinity, key: identity })));
    [NaN, NaN, 0, -0, '0', undefined].forEach((x) => source.next(x));
    calls[3].complete();
    source.next(undefined);
    expect(jobs()).toEqual([NaN, 0, '0', undefined, undefined]);
  });

  test.each([{}, { key: identity }, { key: () => 0 }])(
    '200,000 synchronous jobs behind a slow one, with %p',
    (options) => {
      const first = new Subject();
      const seen = watch(
        from(upTo(200_001)).pipe(
          concurrentMap((x) => (x === 0 ? first : [x]), { concurrency: 1, ...options }),
        ),
      );
      first.complete();
      expect([seen.values.length, seen.end]).toEqual([200_000, 'complete']);
    },
  );

  test('goes on after a burst of keys has drained', () => {
    const [source, first] = [new Subject(), new Subject()];
    const seen = watch(
      source.pipe(concurrentMap((x) => (x === 0 ? first : [x]), { concurrency: 1, key: identity })),
    );
    upTo(1100).forEach((x) => source.next(x));
    first.complete();
    [1100, 1101].forEach((x) => source.next(x));
    expect(seen.values).toEqual(upTo(1102).slice(1));
  });

  test('calls may end in any order, and the rest are still released', () => {
    const { calls, project } = byHand();
    const seen = watch(concat(from(upTo(6)), NEVER).pipe(concurrentMap(project, { concurrency: 4 })));
    [1, 4, 2].forEach((i) => calls[i].complete());
    seen.subscription.unsubscribe();
    expect(calls.map(({ observed }) => observed)).toEqual(upTo(6).map(() => false));
  });

  test('results that a subscriber pushes come in the order in which they were pushed', () => {
    const { calls, project } = byHand();
    const seen = watch(of(0, 1).pipe(concurrentMap(project, { concurrency: 2 })), (x) => {
      if (x !== 'a') return;
      [
        [1, 'b'],
        [0, 'c'],
        [1, 'd'],
      ].forEach(([i, result]) => calls[i].next(result));
      calls.forEach((call) => call.complete());
      expect(seen.values).toEqual(['a']);
    });
    calls[0].next('a');
    expect(seen).toMatchObject({ values: ['a', 'b', 'c', 'd'], end: 'complete' });
  });

  test.each([
    ['no worker is free', { concurrency: 3 }, 4],
    ['no worker is free, with keys', { concurrency: 3, key: identity }, 4],
    ['readAhead values wait behind their keys', { concurrency: 3, key: (x) => x % 2, readAhead: 5 }, 8],
    ['1,000 do, by default', { concurrency: 3, key: () => 0 }, 1002],
    ['a value waits for the rate', { rate: { count: 3, per: 9 } }, 5],
  ])('pauses its source while %s', (_, options, read) => {
    const [probe, log] = [createProbe(), { read: 0, released: 0 }];
    watch(
      pull(pullable.iterable(log)).pipe(
        concurrentMap(() => NEVER, { scheduler: new Clock(), ...options }),
        probe.here,
      ),
    );
    expect([log.read, probe.isFull]).toEqual([read, true]);
  });

  test('a value that can start does not count against readAhead', () => {
    const [probe, { calls, project }] = [createProbe(), byHand()];
    const source = new Subject();
    const options = { key, concurrency: 9, readAhead: 2 };
    const states = [];
    watch(
      source.pipe(concurrentMap(project, options), probe.inspects),
      () => (source.next('b1'), states.push(probe.isFull)),
    );
    source.next('a1');
    calls[0].next('result');
    expect(states).toEqual([false]);
  });

  test('wakes it once for promises that resolve together, though another call is still running', async () => {
    const changes = [];
    const client = pausable((subscriber, paused$) => {
      let next = 0;
      paused$.subscribe((paused) => {
        changes.push(paused);
        while (changes.at(-1) === false) subscriber.next(next++);
      });
    });
    const project = (x) => (x > 0 && x < 7 ? Promise.resolve(x) : NEVER);
    const seen = watch(client.pipe(concurrentMap(project, { concurrency: 4 })));
    await settle();
    expect([seen.values, changes]).toEqual([
      [1, 2, 3, 4, 5, 6],
      [false, true, false, true, false, true],
    ]);
  });

  test('wakes it again when a key has caught up', () => {
    const [probe, { calls, project }] = [createProbe(), byHand()];
    watch(
      concat(of('a1', 'a2', 'a3'), NEVER).pipe(
        concurrentMap(project, { key, concurrency: 2, readAhead: 2 }),
        probe.here,
      ),
    );
    expect([probe.isFull, (calls[0].complete(), probe.isFull)]).toEqual([true, false]);
  });

  test('with finishOnError, results from behind the failed call come too, and it is not full any more', () => {
    const [probe, { calls, project }] = [createProbe(), byHand()];
    const seen = watch(
      pull(upTo(9)).pipe(concurrentMap(project, { concurrency: 2, finishOnError: true }), probe.here),
    );
    calls[0].error(boom);
    calls[1].next('b');
    expect([seen.values, seen.end, probe.isFull]).toEqual([['b'], 'open', false]);
  });

  test.each([
    [{ key: () => 0, concurrency: Infinity }, 'a call with the same key'],
    [{ key: () => 0, concurrency: 1 }, 'a free worker'],
    [{ rate: { count: 1, per: 9 }, scheduler: new Clock() }, 'the rate'],
  ])('past maxBuffer with %p, says that it was waiting for %s', (options, waitingFor) => {
    const source = endless();
    const { end } = watch(source.pipe(concurrentMap(() => NEVER, { ...options, maxBuffer: 2 })));
    expect([end.waitingFor, source.produced]).toEqual([waitingFor, 4]);
    expect(end.message).toMatch('broadcast');
  });

  test('needs a concurrency or a rate, since it would start a whole file at once', () => {
    for (const options of [undefined, {}, { key }]) {
      expect(() => concurrentMap(of, options)).toThrow(/^concurrentMap: set concurrency or rate.*Infinity$/);
    }
  });

  test('an error from key comes at once', () => {
    expect(
      watch(of(1).pipe(concurrentMap(of, { concurrency: 1, key: explode, finishOnError: true }))).end,
    ).toBe(boom);
  });
});

describe('with finishOnError, the end of a source that a window still needs', () => {
  test.each([
    ['completion', (source) => source.complete(), []],
    ['an error', (source) => source.error('later'), ['later']],
  ])('does not replace the failure: %s', async (_, finish, reported) => {
    const [source, window, { calls, project }] = [new Subject(), new Subject(), byHand()];
    let seen;
    const reports = await reportedTo('onStoppedNotification', () => {
      seen = watch(source.pipe(concurrentMap(project, { concurrency: Infinity, finishOnError: true })));
      source.next(window);
      source.next(1);
      calls[1].error(boom);
      finish(source);
      expect(seen.end).toBe('open');
      calls[0].next('result');
      calls[0].complete();
    });
    expect(seen).toMatchObject({ values: ['result'], end: boom });
    expect(reports.map(({ error }) => error)).toEqual(reported);
  });
});

describe('rate.weight', () => {
  test('calls start while their weights fit in the count', () => {
    const scheduler = new Clock();
    const rate = { count: 10, per: 1000, weight: identity };
    const seen = watch(of(4, 4, 4, 2, 6, 4).pipe(concurrentMap(() => [scheduler.time], { rate, scheduler })));
    scheduler.advance(5000);
    expect(seen.values).toEqual([0, 0, 1000, 1000, 2000, 2000]);
  });

  test.each([
    [11, RangeError],
    [-1, RangeError],
    [NaN, RangeError],
    ['1', TypeError],
  ])('a weight of %p is an error', (weight, Kind) => {
    const { end } = watch(
      of(weight).pipe(concurrentMap(of, { rate: { count: 10, per: 1, weight: identity } })),
    );
    expect(end).toBeInstanceOf(Kind);
    expect(end.message).toMatch(
      'concurrentMap: the result of rate.weight must be a number from 0 to rate.count, which is 10, got',
    );
  });

  test('an error from it after a promise has resolved is emitted', async () => {
    const rate = { count: 9, per: 1, weight: (x) => (x === 2 ? explode() : 1) };
    const seen = watch(of(1, 2).pipe(concurrentMap(async (x) => x, { rate, concurrency: 1 })));
    await settle();
    expect(seen).toMatchObject({ values: [1], end: boom });
  });
});
