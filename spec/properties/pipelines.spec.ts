import * as fc from 'fast-check';
import { Subscription, tap } from 'rxjs';
import { Clock, EventLoop, runOut } from '../support/clock';
import { createProbe } from '../support/probe';
import { boom, settle, upTo, watch } from '../support/streams';
import { Builder, INPUT_KINDS, SLOW, STAGES } from './pipelines';
import { plansOf } from './plans';
import { check, option } from './world';

const NESTING = [
  'pipelines as results',
  'jobs that await, and then return a pipeline',
  'jobs that await, and then run a pipeline',
  'a piped input beside it',
  'two branches',
];
const OUTERMOST = ['a short maxWait'];

const kindsAt = (depth) =>
  Object.keys(STAGES).filter(
    (kind) => (depth < 2 || !NESTING.includes(kind)) && (depth === 0 || !OUTERMOST.includes(kind)),
  );

const fields = { prefetch: fc.constantFrom(0, 0, 1, 4), hasKey: fc.boolean() };
const plans = plansOf({ inputKinds: INPUT_KINDS, kindsAt, slow: SLOW, fields });

/** Pulled inputs and few kinds of stage, so that the bound is tight and the rare meetings of these kinds are common. */
const plansWith = (kinds, inputKinds = ['generator']) =>
  plansOf({
    inputKinds,
    kindsAt: (depth) => kindsAt(depth).filter((kind) => kinds.includes(kind)),
    common: ['orderedMap'],
    fields: {
      ...fields,
      concurrency: fc.integer({ min: 1, max: 6 }),
      durations: fc.array(fc.constantFrom('none', 'a promise', 'a promise', 'a wave'), {
        minLength: 1,
        maxLength: 2,
      }),
    },
  });

/** The same, with a stage of this kind and then a consumer at the start. */
const plansAfter = (kind) =>
  fc.tuple(plansWith([kind]), plansWith(['concurrentMap'])).map(([{ source, stages }, rest]) => ({
    source,
    stages: [{ ...stages[0], kind }, ...rest.stages],
  }));

/** A turn of the event loop takes this long while the thread is busy. */
const TURN = 8;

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
  isModel,
  { pauses = [], pausesAtValue, leavesAtValue, leavesAtTime = -1, pausesEvery, busyTurns = 0 } = {},
  clock = new Clock(),
) {
  const builder = Object.assign(new Builder(isModel, clock), { isRestless: busyTurns > 0 });
  const probe = createProbe();
  /** The time so far in which nothing was full or paused, as of the last look. */
  const open = { total: 0, since: 0 };
  builder.openTime = () => open.total + (clock.time - (open.since ?? clock.time));
  const look = () => {
    open.total = builder.openTime();
    open.since =
      probe.isPaused || probe.isFull || probe.rows().some(({ pausedBy }) => pausedBy)
        ? undefined
        : clock.time;
  };
  const { stream, ...known } = builder.pipeline(plan, upTo(length));
  const meddler = new Subscription();
  const pause = (duration) => {
    const hold = probe.pause();
    meddler.add(hold);
    meddler.add(clock.schedule(() => hold.unsubscribe(), duration));
    return hold;
  };
  let lastPause;
  const busyTurn = (remaining) => {
    // A pause may have begun or ended since the last look, in this same turn.
    look();
    clock.block(TURN);
    probe.pause().unsubscribe();
    if (remaining > 1) meddler.add(clock.immediately(() => busyTurn(remaining - 1)));
  };
  let hasLeft = false;
  const leave = () => {
    hasLeft = seen.end === 'open';
    builder.isOver = true;
    seen.subscription.unsubscribe();
  };
  let index = 0;
  const seen = watch(
    stream.pipe(
      probe.here,
      tap(() => builder.count(-1)),
    ),
    () => {
      if (index === pausesAtValue) pause(SLOW);
      lastPause?.unsubscribe();
      if (index % pausesEvery === 0) lastPause = pause(SLOW);
      if (index++ === leavesAtValue) meddler.add(clock.schedule(leave, 0));
    },
  );
  for (const [time, duration] of pauses) meddler.add(clock.schedule(() => pause(duration), time));
  if (leavesAtTime >= 0) meddler.add(clock.schedule(leave, leavesAtTime));

  if (busyTurns > 0) meddler.add(clock.immediately(() => busyTurn(busyTurns)));

  /** By how much a value has outstayed its `maxWait`, with the time in which anything was full or paused left out. */
  let overstay = 0;
  await runOut(clock, () => {
    if (builder.waits.length > 0) look();
    for (const { maxWait, arrivals } of builder.waits) {
      if (arrivals.length > 0) overstay = Math.max(overstay, builder.openTime() - arrivals[0] - maxWait);
    }
    return seen.subscription.closed;
  });
  meddler.unsubscribe();
  builder.waves.unsubscribe();
  await settle();
  return { ...seen, ...known, hasLeft, overstay, builder };
}

const sorted = (values) => [...values].sort((a, b) => a - b);

async function expectGuarantees(plan, length, meddler, clock) {
  const model = await run(plan, length, true);
  fc.pre(model.values.length < 1500);
  const { values, end, hasLeft, isOrdered, capacity, overstay, builder } = await run(
    plan,
    length,
    false,
    meddler,
    clock,
  );

  expect([model.end, end]).toEqual(['complete', hasLeft ? 'open' : end === boom ? boom : 'complete']);
  const arrange = isOrdered ? (all) => all : sorted;
  if (end === 'complete') expect(arrange(values)).toEqual(arrange(model.values));
  else if (isOrdered) expect(values).toEqual(model.values.slice(0, values.length));
  else expect(values.filter((value) => !model.values.includes(value))).toEqual([]);

  expect(builder.mostInFlight).toBeLessThanOrEqual(capacity);
  // A timer that falls due in one turn fires after it, or after the next if a pause had just set it again.
  expect(overstay).toBeLessThanOrEqual(builder.isRestless ? 2 * TURN : 0);
  expect([builder.released, builder.clock.timers.size]).toEqual([builder.opened, 0]);
}

describe('the same values, an end, bounded memory, a bounded wait, and all released', () => {
  test('in any pipeline', () =>
    check(fc.asyncProperty(plans, fc.constantFrom(0, 3, 12, 60), meddling, expectGuarantees)));

  test.each([
    ['two branches', 90],
    ['partitionOnce', 90],
    ['pushed back', 90],
    ['a diamond', 90],
    ['windows', 90],
    ['a piped input beside it', 90],
    ['jobs that await, and then return a pipeline', 6],
  ])('in any pipeline with %s', (kind, length) =>
    check(fc.asyncProperty(plansAfter(kind), fc.constant(length), meddling, expectGuarantees)),
  );

  test('in any pipeline whose subscriber lifts a pause', () => {
    const lifting = fc.record({ pausesEvery: fc.integer({ min: 2, max: 12 }) });
    const kinds = ['pull', 'batchCount', 'partitionOnce', 'a short maxWait'];
    return check(fc.asyncProperty(plansWith(kinds), fc.constant(90), lifting, expectGuarantees));
  });

  test('in any pipeline on a busy thread', () =>
    check(
      fc.asyncProperty(
        plansWith(['a short maxWait'], INPUT_KINDS),
        fc.nat(12),
        meddling,
        (plan, length, meddler) => {
          const loop = new EventLoop();
          return loop.asRealTime(() => expectGuarantees(plan, length, { ...meddler, busyTurns: 25 }, loop));
        },
      ),
    ));
});
