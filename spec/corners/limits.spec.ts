import {
  batchCount,
  BufferLimitError,
  mergeSorted,
  partitionOnce,
  pull,
  sortWithin,
  splitWhen,
} from 'more-rxjs';
import { identity, merge, NEVER, Observable, of, Subject, take } from 'rxjs';
import { Clock, EventLoop, timeline } from '../support/clock';
import { createProbe } from '../support/probe';
import { upTo, watch } from '../support/streams';

test.each([
  [1_000_000, 'complete'],
  [1_000_001, expect.any(BufferLimitError)],
])('a subscriber pushes %p values back at once, and an earlier one does not count', (count, end) => {
  let source;
  const batches$ = new Observable((subscriber) => void (source = subscriber)).pipe(batchCount(1), take(3));
  const seen = watch(batches$, ([value]) => {
    if (value === 'first') source.next('second');
    if (value === 'second') for (let i = 0; i < count; i++) source.next(i);
  });
  source.next('first');
  expect(seen.end).toEqual(end);
});

test('an input that overflows while the others are being subscribed blames the silent one', () => {
  const { end } = watch(mergeSorted([pull(of(1, 2, 3), { maxBuffer: 1 }), NEVER], identity));
  expect(end).toMatchObject({ name: 'BufferLimitError', waitingFor: 'input 1' });
});

test('partitionOnce asks the garbage collector about an output only once 1,000 values wait for it', () => {
  const register = jest.spyOn(FinalizationRegistry.prototype, 'register');
  try {
    const source = new Subject();
    const [valid$, rejects$] = partitionOnce(source, () => false);
    watch(valid$);
    upTo(999).forEach((x) => source.next(x));
    expect(register).not.toHaveBeenCalled();
    source.next(999);
    expect(register.mock.calls).toEqual([[rejects$, undefined]]);
  } finally {
    register.mockRestore();
  }
});

test.each([
  ['', 0],
  [', though the clock was set forward', 3_600_000],
])('after a busy stretch, the values that fell due in it go, and only those%s', (_, skew) => {
  const [probe, scheduler, source] = [createProbe(), new EventLoop(), new Subject()];
  return scheduler.asRealTime(() => {
    const sorted$ = pull(source).pipe(sortWithin(identity, { maxWait: 100, scheduler }), probe.pauses);
    const log = timeline(scheduler, sorted$);
    upTo(8).forEach((x) => (source.next(x), scheduler.advance(10)));
    // From a pause on, they share one timer.
    probe.pause().unsubscribe();
    scheduler.skew = skew;
    scheduler.block(45);
    scheduler.advance(999);
    expect(log).toEqual(['0@125', '1@125', '2@125', '3@130', '4@140', '5@150', '6@160', '7@170']);
  });
});

test('values that cannot be paused set no timer of maxIdle during a pause', () => {
  const [probe, scheduler, pushed] = [createProbe(), new Clock(), new Subject()];
  const groups$ = merge(pull(NEVER), pushed).pipe(splitWhen(() => false, { maxIdle: 10, scheduler }));
  const log = timeline(scheduler, groups$.pipe(probe.pauses));
  const pause = probe.pause();
  upTo(3).forEach((x) => pushed.next(x));
  expect(scheduler.started).toBe(0);
  scheduler.advance(50);
  pause.unsubscribe();
  scheduler.advance(50);
  expect(log).toEqual(['0,1,2@60']);
});

test('values that pass one that waits leave no timers behind', () => {
  const [scheduler, source] = [new Clock(), new Subject()];
  const seen = watch(source.pipe(sortWithin(identity, { size: 1, maxWait: 1000, scheduler })));
  source.next(99);
  upTo(50).forEach((x) => (scheduler.advance(1), source.next(x)));
  expect([seen.values, scheduler.timers.size]).toEqual([upTo(50), 1]);
});
