import { createValve, interleave, mergeSorted, pull } from 'more-rxjs';
import * as more from 'more-rxjs';
import { identity, NEVER, of, Subject } from 'rxjs';
import { Clock } from '../support/clock';
import { boom, pullable, settle, upTo, watch } from '../support/streams';

describe.each([
  ['pull', (input, options) => pull(input, options)],
  ['mergeSorted', (input, options) => mergeSorted([input, []], () => 0, options)],
  ['mergeSortedBy', (input, options) => of().pipe(more.mergeSortedBy(() => 0, [input], options))],
  ['mergeSortedAll', (input, options) => of(input).pipe(more.mergeSortedAll(() => 0, options))],
  ['interleave', (input, options) => interleave([input], options)],
  ['interleaveWith', (input, options) => of().pipe(more.interleaveWith([input], options))],
  ['interleaveAll', (input, options) => of(input).pipe(more.interleaveAll(options))],
  ['zipLongest', (input, options) => more.zipLongest([input], options)],
  ['zipLongestWith', (input, options) => of().pipe(more.zipLongestWith([input], options))],
  ['zipLongestAll', (input, options) => of(input).pipe(more.zipLongestAll(options))],
  ['cartesianProduct', (input, options) => more.cartesianProduct([input], options)],
  ['cartesianProductAll', (input, options) => of(input).pipe(more.cartesianProductAll(options))],
  ['joinSorted', (input, options) => more.joinSorted([input], identity, options)],
  ['joinSortedBy', (input, options) => of().pipe(more.joinSortedBy(identity, [input], options))],
])('%s with a valve', (name, create) => {
  test.each(Object.entries(pullable))('stops an endless %s at every value, one ahead', async (_, endless) => {
    const log = { read: 0, released: 0 };
    const input = endless(log);
    const valve = createValve();
    let hold = valve.close();
    const seen = watch(create(input, { valve }), () => (hold = valve.close()));
    for (const count of upTo(3)) {
      await settle();
      expect([seen.values.length, log.read - (input.readableLength ?? 0)]).toEqual([count, count + 1]);
      hold.unsubscribe();
    }
    seen.subscription.unsubscribe();
    await settle();
    expect([log.released, valve.subscribers.size]).toEqual([1, 0]);
  });

  test('queues an Observable up to maxBuffer, waiting for the valve', () => {
    const valve = createValve();
    valve.close();
    const { values, end } = watch(create(of(1, 2, 3), { valve, maxBuffer: 2 }));
    expect([values, end]).toEqual([[], new more.BufferLimitError(name, 2, 'the valve')]);
  });

  test.each([
    ['an error', (source) => (source.next(2), source.error(boom)), boom],
    [
      'completion, if nothing is held,',
      (source) => source.complete(),
      name.startsWith('join') ? 'open' : 'complete',
    ],
  ])('lets %s pass while it is closed', (_, finish, end) => {
    const [valve, source] = [createValve(), new Subject()];
    const seen = watch(create(source, { valve }));
    source.next(1);
    valve.close();
    finish(source);
    expect(seen.end).toBe(end);
  });

  test('refuses what is no valve', () => {
    for (const valve of [null, {}])
      expect(() => create([], { valve })).toThrow(`${name}: valve must be the result of createValve, got`);
  });
});

test('a closed valve outranks maxWait: nothing is read, and what fell due goes when it opens', async () => {
  const [valve, scheduler, log] = [createValve(), new Clock(), { read: 0, released: 0 }];
  const hold = valve.close();
  const options = { valve, scheduler, maxWait: 10, maxBuffer: 5 };
  const seen = watch(mergeSorted([pullable['async iterable'](log), NEVER], identity, options));
  await settle();
  scheduler.advance(50);
  expect([seen.values, log.read]).toEqual([[], 1]);
  hold.unsubscribe();
  expect(seen.values).toEqual([0]);
  await settle();
  expect([seen.end.limit, log.read]).toEqual([5, 7]);
});

test('with maxWait, reading goes on when the valve opens, though nothing is due', async () => {
  const [valve, scheduler, log] = [createValve(), new Clock(), { read: 0, released: 0 }];
  const hold = valve.close();
  watch(
    interleave([NEVER, [1], pullable['async iterable'](log)], {
      valve,
      scheduler,
      maxWait: 10,
      maxBuffer: 5,
    }),
  );
  await settle();
  hold.unsubscribe();
  await settle();
  expect(log).toEqual({ read: 6, released: 1 });
});

test('a product whose rows need no reading stops too', () => {
  const valve = createValve();
  const seen = watch(more.cartesianProduct([upTo(3), upTo(3)], { valve }), ([a]) => a === 1 && valve.close());
  expect(seen.values).toHaveLength(4);
});

test('sources that leave while the valve is closed leave nothing in its line', () => {
  const valve = createValve();
  const pause = valve.close();
  const stays = watch(pull([1], { valve }));
  for (let i = 0; i < 1000; i++) pull([i], { valve }).subscribe().unsubscribe();

  const reachable = new Set([valve]);
  for (const object of reachable) {
    for (const value of Object.values(object)) if (typeof value === 'object' && value) reachable.add(value);
  }
  expect(reachable.size).toBeLessThan(100);
  pause.unsubscribe();
  expect(stays.values).toEqual([1]);
});
