import * as fc from 'fast-check';
import { createValve } from 'more-rxjs';
import { Subscription, tap } from 'rxjs';
import { runOut } from '../support/clock';
import { boom, settle, upTo, watch } from '../support/streams';
import { Builder, INPUT_KINDS, SLOW, STAGES } from './pipelines';
import { plansOf } from './plans';
import { check, option } from './world';

const NESTING = ['pipelines as results', 'two branches'];
/** A result may not subscribe to a source later, and a branch that did would miss values. */
const OUTERMOST = ['subscribed late', 'for await'];

const kindsAt = (depth) =>
  Object.keys(STAGES).filter(
    (kind) => (depth < 2 || !NESTING.includes(kind)) && (depth === 0 || !OUTERMOST.includes(kind)),
  );

const plans = plansOf({
  inputKinds: INPUT_KINDS,
  kindsAt,
  slow: SLOW,
  fields: { prefetch: fc.constantFrom(0, 0, 1, 4), hasKey: fc.boolean() },
});

/** Someone pauses the pipeline at some times and from inside the subscriber, and may leave. */
const meddling = fc.record({
  pauses: fc.array(fc.tuple(fc.nat(200), fc.nat(100)), { maxLength: 2 }),
  pausesAtValue: option(fc.nat(20)),
  leavesAtValue: fc.oneof(fc.constant(-1), fc.constant(-1), fc.constant(-1), fc.nat(30)),
  leavesAtTime: fc.oneof(fc.constant(-1), fc.constant(-1), fc.constant(-1), fc.nat(300)),
});

async function run(
  plan,
  length,
  valve,
  { pauses = [], pausesAtValue, leavesAtValue, leavesAtTime = -1 } = {},
) {
  const builder = new Builder(valve);
  const { clock } = builder;
  const { stream, ...known } = builder.pipeline(plan, upTo(length));
  const meddler = new Subscription();
  const pause = (duration) => {
    const hold = valve.close();
    meddler.add(hold);
    meddler.add(clock.schedule(() => hold.unsubscribe(), duration));
  };
  let hasLeft = false;
  const leave = () => {
    hasLeft = seen.end === 'open';
    builder.isOver = true;
    seen.subscription.unsubscribe();
  };
  let index = 0;
  const seen = watch(stream.pipe(tap(() => builder.count(-1))), () => {
    if (index === pausesAtValue) pause(SLOW);
    if (index++ === leavesAtValue) meddler.add(clock.schedule(leave, 0));
  });
  for (const [time, duration] of pauses) meddler.add(clock.schedule(() => pause(duration), time));
  if (leavesAtTime >= 0) meddler.add(clock.schedule(leave, leavesAtTime));

  await runOut(clock, () => seen.subscription.closed);
  meddler.unsubscribe();
  await settle();
  return { ...seen, ...known, hasLeft, builder };
}

const sorted = (values) => [...values].sort((a, b) => a - b);

test('one valve serves any pipeline: same values, an end, bounded read-ahead, and all released', () =>
  check(
    fc.asyncProperty(plans, fc.constantFrom(0, 3, 12, 60), meddling, async (plan, length, meddler) => {
      const model = await run(plan, length);
      fc.pre(model.values.length < 1500);
      const valve = createValve();
      const { values, end, hasLeft, isOrdered, capacity, builder } = await run(plan, length, valve, meddler);

      expect([model.end, end]).toEqual(['complete', hasLeft ? 'open' : end === boom ? boom : 'complete']);
      const arrange = isOrdered ? (all) => all : sorted;
      if (end === 'complete') expect(arrange(values)).toEqual(arrange(model.values));
      else if (isOrdered) expect(values).toEqual(model.values.slice(0, values.length));
      else expect(values.filter((value) => !model.values.includes(value))).toEqual([]);

      expect(builder.mostInFlight).toBeLessThanOrEqual(capacity);
      expect([builder.released, builder.clock.timers.size, valve.isOpen]).toEqual([builder.opened, 0, true]);
    }),
  ));
