// Runs one plan in virtual time. This file is bundled once with each version of the library.
import { createValve } from 'more-rxjs';
import { tap } from 'rxjs';
import { runOut } from '../support/clock';
import { upTo, watch } from '../support/streams';
import { FreeBuilder } from './shapes';

/** Nested jobs multiply the values, and a plan that gives more than this is given up. */
const MOST_VALUES = 4000;

/** With `isModel` there is no valve and jobs take no time, which gives the right values. */
export async function play(plan, length, isModel = false) {
  const builder = Object.assign(new FreeBuilder(isModel ? undefined : createValve()), { length });
  const { stream, isOrdered } = builder.pipeline(plan, upTo(length));
  const times = [];
  const isTooLong = () => times.length > MOST_VALUES;
  const seen = watch(stream.pipe(tap(() => builder.count(-1))), () => times.push(builder.clock.time));
  await runOut(builder.clock, () => seen.subscription.closed || isTooLong());
  builder.isOver = true;
  seen.subscription.unsubscribe();
  return {
    values: isOrdered ? seen.values : seen.values.sort((a, b) => a - b),
    times,
    end: isTooLong() ? 'too long' : seen.end,
    mostInFlight: builder.mostInFlight,
  };
}
