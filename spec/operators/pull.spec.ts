import { mergeSorted, orderedMap, pull, toAsyncIterable } from 'more-rxjs';
import { identity, NEVER, noop, of, take, timeout, TimeoutError } from 'rxjs';
import drawn from '../../marbles/pull';
import { createProbe } from '../support/probe';
import { pullable, settle, watch } from '../support/streams';
import { Clock, runOut, taking } from '../support/clock';
import { pinDrawn } from '../support/pin';

pinDrawn(drawn);

test('pull names its input', () => {
  expect(() => pull(5)).toThrow('pull: input must be an Observable, promise, iterable or stream, got 5');
  const output = pull([1].values()).pipe(take(1));
  output.subscribe(noop);
  expect(watch(output).end.message).toMatch(/^pull: input can be read only once/);
});

describe('timeout', () => {
  async function* healthy() {
    yield* [1, 2, 3];
  }

  test("a slow consumer does not trip it, though it trips RxJS's", async () => {
    const scheduler = new Clock();
    const slow = orderedMap((x) => taking(scheduler, 600, x));
    const ours = watch(pull(healthy(), { timeout: 300, scheduler }).pipe(slow));
    const theirs = watch(pull(healthy()).pipe(timeout({ each: 300, scheduler }), slow));
    await runOut(scheduler);
    expect(ours).toMatchObject({ values: [1, 2, 3], end: 'complete' });
    expect(theirs.end).toBeInstanceOf(TimeoutError);
  });

  describe.each([
    ['alone', identity],
    ['in a merge', (input) => mergeSorted([input, [1]], identity)],
  ])('%s', (_, wrap) => {
    test.each([
      ['an Observable', () => NEVER],
      ['a promise', () => new Promise(() => {})],
      ['a stream', () => new ReadableStream()],
      ['an async iterable', () => toAsyncIterable(NEVER)],
    ])('fails on %s that is silent', async (_, create) => {
      const scheduler = new Clock();
      const seen = watch(wrap(pull(create(), { timeout: 300, scheduler })));
      scheduler.advance(299);
      expect(seen.end).toBe('open');
      scheduler.advance(1);
      expect(seen.end).toBeInstanceOf(TimeoutError);
    });

    test('leaves no timer, and releases the input', async () => {
      const [scheduler, log] = [new Clock(), { read: 0, released: 0 }];
      watch(wrap(pull(pullable['web stream'](log), { timeout: 300, scheduler }))).subscription.unsubscribe();
      await settle();
      expect([log.released, scheduler.timers.size]).toEqual([1, 0]);
    });
  });

  test('stands still while the merge that reads it is paused', () => {
    const [scheduler, probe] = [new Clock(), createProbe()];
    const seen = watch(
      mergeSorted([pull(new ReadableStream(), { timeout: 300, scheduler })], identity).pipe(probe.here),
    );
    const pause = probe.pause();
    scheduler.advance(1000);
    pause.unsubscribe();
    scheduler.advance(299);
    expect(seen.end).toBe('open');
    scheduler.advance(1);
    expect(seen.end).toBeInstanceOf(TimeoutError);
  });

  test('runs on while a consumer above it is full', () => {
    const scheduler = new Clock();
    const seen = watch(pull(of(1).pipe(orderedMap(() => NEVER)), { timeout: 300, scheduler }));
    scheduler.advance(300);
    expect(seen.end).toBeInstanceOf(TimeoutError);
  });
});
