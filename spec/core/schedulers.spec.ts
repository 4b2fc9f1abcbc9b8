// RxJS's schedulers that run a delay of 0 without a timer.
import * as more from 'more-rxjs';
import { asapScheduler, firstValueFrom, identity, NEVER, queueScheduler, Subject } from 'rxjs';
import { upTo, watch } from '../support/streams';

describe.each([
  ['queueScheduler', queueScheduler],
  ['asapScheduler', asapScheduler],
])('on %s', (_, scheduler) => {
  describe.each([
    ['mergeSorted', (inputs, options) => more.mergeSorted(inputs, identity, options)],
    ['interleave', more.interleave],
  ])('%s', (_, combine) => {
    test.each([[{ maxIdle: 0 }], [{ maxWait: 0 }], [{ maxIdle: 2 }], [{ maxWait: 2 }]])(
      'with %p throws nothing at its producers, and gets past a silent input',
      async (limit) => {
        jest.useFakeTimers();
        try {
          const [inputs, valve] = [upTo(6).map(() => new Subject()), more.createValve()];
          const seen = watch(combine([NEVER, ...inputs], { ...limit, scheduler, valve }));
          for (const value of upTo(30)) {
            inputs[value % 6].next(value);
            valve.close().unsubscribe();
            await jest.advanceTimersByTimeAsync(value % 3);
          }
          await jest.advanceTimersByTimeAsync(20);
          expect([[...seen.values].sort((a, b) => a - b), seen.end]).toEqual([upTo(30), 'open']);
          expect(jest.getTimerCount()).toBe(0);
        } finally {
          jest.useRealTimers();
        }
      },
    );

    test('lets maxWait fire, though a generator is always ready', async () => {
      async function* ready() {
        for (let n = 0; ; n++) yield n;
      }
      const output = combine([NEVER, ready()], { maxWait: 2, scheduler, maxBuffer: 500_000 });
      expect(await firstValueFrom(output)).toBe(0);
    });
  });

  test('a maxWait of 0 gathers the values that come together', async () => {
    const source = new Subject();
    const batch = firstValueFrom(source.pipe(more.batchCount(9, { maxWait: 0, scheduler })));
    [1, 2].forEach((value) => source.next(value));
    expect(await batch).toEqual([1, 2]);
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
