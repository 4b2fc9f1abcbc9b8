import { Subject } from 'rxjs';
import { Clock } from '../../support/clock';
import { upTo, watch } from '../../support/streams';

const compare = (a, b) => a - b;

/** `create` gets two keys and the options. */
export function refusesNaN(name, create) {
  test('a compare that gives NaN is a RangeError', () => {
    const { end } = watch(create(['x', 'y'], { compare }));
    expect(end).toBeInstanceOf(RangeError);
    expect(end.message).toMatch(
      new RegExp(`^${name}: the result of compare must be a number, got NaN for the keys "[xy]" and "[xy]"$`),
    );
  });

  test.each([Infinity, 'x', NaN])('a compare that gives NaN is a tie if both keys are %p', (same) => {
    expect(watch(create([same, same], { compare })).end).toBe('complete');
  });
}

export function sharesTimers(create) {
  test('a burst shares its timers, and none is left when nothing is held or the subscriber leaves', () => {
    const [scheduler, source] = [new Clock(), new Subject()];
    const seen = watch(source.pipe(create({ maxWait: 100, scheduler })));
    upTo(1000).forEach((x) => source.next(x));
    scheduler.skew = 3_600_000;
    scheduler.advance(99);
    expect([seen.values, scheduler.started]).toEqual([[], 4]);
    scheduler.advance(1);
    expect([seen.values, scheduler.timers.size]).toEqual([upTo(1000), 0]);
    source.next(2000);
    seen.subscription.unsubscribe();
    expect(scheduler.timers.size).toBe(0);
  });
}
