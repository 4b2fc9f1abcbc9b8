// RxJS's schedulers that run a delay of 0 without a timer.
import * as fc from 'fast-check';
import * as more from 'more-rxjs';
import { asapScheduler, firstValueFrom, identity, NEVER, queueScheduler, Subject } from 'rxjs';
import { check } from '../properties/world';
import { createProbe } from '../support/probe';
import { upTo, watch } from '../support/streams';

const limits = fc.constantFrom(
  { maxIdle: 0 },
  { maxIdle: 1 },
  { maxIdle: 3 },
  { maxWait: 0 },
  { maxWait: 2 },
);
const steps = fc.array(fc.record({ input: fc.nat(5), wait: fc.nat(1), isPaused: fc.boolean() }), {
  minLength: 30,
  maxLength: 40,
});

describe.each([
  ['queueScheduler', queueScheduler],
  // That of RxJS 7.4 throws by itself, when the first of two actions schedules a third and cancels it.
  ...(process.env.RXJS ? [] : [['asapScheduler', asapScheduler]]),
])('on %s', (_, scheduler) => {
  describe.each([
    ['mergeSorted', (inputs, options) => more.mergeSorted(inputs, identity, options)],
    ['interleave', more.interleave],
  ])('%s', (_, combine) => {
    test('throws nothing at its producers, loses nothing, and leaves no timer', () =>
      check(
        fc.asyncProperty(limits, fc.boolean(), steps, async (limit, isPulled, script) => {
          jest.useFakeTimers();
          try {
            const [inputs, probe] = [upTo(6).map(() => new Subject()), createProbe()];
            const seen = watch(
              combine(isPulled ? inputs.map((input) => more.pull(input)) : inputs, {
                ...limit,
                scheduler,
              }).pipe(probe.here),
            );
            let pause;
            for (const [value, { input, wait, isPaused }] of script.entries()) {
              pause?.unsubscribe();
              pause = isPaused ? probe.pause() : undefined;
              inputs[input].next(value);
              await jest.advanceTimersByTimeAsync(wait);
            }
            pause?.unsubscribe();
            await jest.advanceTimersByTimeAsync(50);
            expect([seen.values.sort((a, b) => a - b), seen.end]).toEqual([upTo(script.length), 'open']);
            expect(jest.getTimerCount()).toBe(0);
          } finally {
            jest.useRealTimers();
          }
        }),
      ));

    test('lets maxWait fire, though a generator is always ready', async () => {
      async function* ready() {
        for (let n = 0; ; n++) yield n;
      }
      const output = combine([NEVER, ready()], { maxWait: 2, scheduler, maxBuffer: 500_000 });
      expect(await firstValueFrom(output)).toBe(0);
    });
  });
});

test.each([
  ['maxWait', (delay) => more.batchCount(1, { maxWait: delay })],
  ['rate.per', (per) => more.orderedMap(identity, { rate: { count: 1, per } })],
  ['delay', (delay) => more.deferIterable(identity, { retry: { delay } })],
])('a %s that a timer cannot keep is refused', (name, create) => {
  create(2 ** 31 - 1);
  expect(() => create(2 ** 31 - 0.5)).toThrow(`${name} must be`);
});
