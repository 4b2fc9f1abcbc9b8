import { interleave, mergeSorted, pull } from 'more-rxjs';
import * as more from 'more-rxjs';
import { identity, NEVER, of, Subject } from 'rxjs';
import { Clock } from '../support/clock';
import { createProbe } from '../support/probe';
import { pullable, settle, upTo, watch } from '../support/streams';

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
  ['except', (input, options) => pull(input).pipe(more.except([], options))],
])('%s', (name, create) => {
  test.each(Object.entries(pullable))('stops an endless %s at every value, one ahead', async (_, endless) => {
    const log = { read: 0, released: 0 };
    const input = endless(log);
    const probe = createProbe();
    let hold = probe.pause();
    const seen = watch(create(input).pipe(probe.pauses), () => (hold = probe.pause()));
    for (const count of upTo(3)) {
      await settle();
      expect([seen.values.length, log.read - (input.readableLength ?? 0)]).toEqual([count, count + 1]);
      hold.unsubscribe();
    }
    seen.subscription.unsubscribe();
    await settle();
    expect(log.released).toBe(1);
  });

  test('queues a pulled Observable up to maxBuffer, waiting for a consumer', () => {
    const source = new Subject();
    const seen = watch(create(pull(source), { maxBuffer: 2 }).pipe(more.pauseWhile(of(true))));
    [1, 2, 3].forEach((x) => source.next(x));
    expect([seen.values, seen.end]).toEqual([[], new more.BufferLimitError(name, 2, 'a full consumer')]);
  });
});

test('a pause outranks maxWait: nothing is read, and what fell due goes when it is over', async () => {
  const [probe, scheduler, log] = [createProbe(), new Clock(), { read: 0, released: 0 }];
  const hold = probe.pause();
  const options = { scheduler, maxWait: 10, maxBuffer: 5 };
  const seen = watch(
    mergeSorted([pullable['async iterable'](log), NEVER], identity, options).pipe(probe.pauses),
  );
  await settle();
  scheduler.advance(50);
  expect([seen.values, log.read]).toEqual([[], 1]);
  hold.unsubscribe();
  expect(seen.values).toEqual([0]);
  await settle();
  expect([seen.end.limit, log.read]).toEqual([5, 7]);
});

test('with maxWait, reading goes on after a pause, though nothing is due', async () => {
  const [probe, scheduler, log] = [createProbe(), new Clock(), { read: 0, released: 0 }];
  const hold = probe.pause();
  watch(
    interleave([NEVER, [1], pullable['async iterable'](log)], {
      scheduler,
      maxWait: 10,
      maxBuffer: 5,
    }).pipe(probe.pauses),
  );
  await settle();
  hold.unsubscribe();
  await settle();
  expect(log).toEqual({ read: 6, released: 1 });
});

test('a product whose rows need no reading stops too', () => {
  const probe = createProbe();
  const seen = watch(
    more.cartesianProduct([of(0, 1, 2), of(0, 1, 2)]).pipe(probe.pauses),
    ([a]) => a === 1 && probe.pause(),
  );
  expect(seen.values).toHaveLength(4);
});
