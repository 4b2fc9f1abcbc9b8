import * as fc from 'fast-check';
import { batchByTime } from 'more-rxjs';
import { Subject } from 'rxjs';
import { Clock } from '../support/clock';
import { boom, upTo, watch } from '../support/streams';
import { behaviour, check, expectModel, OBSERVABLES, option, script, World } from './world';

/** Times that mostly rise. */
const events = fc
  .array(fc.record({ move: fc.integer({ min: -4, max: 7 }), key: fc.nat(2) }), { maxLength: 14 })
  .map((all) => {
    let time = -5;
    return all.map(({ move, key }, id) => ({ time: (time += move), key, id }));
  });
const size = fc.integer({ min: 1, max: 8 });
const shapes = fc.oneof(
  fc.record({ gap: size }),
  fc
    .tuple(size, size, fc.integer({ min: -9, max: 9 }))
    .map(([a, b, offset]) => ({ duration: Math.max(a, b), step: Math.min(a, b), offset })),
  fc.record({ duration: size }),
);
const settings = fc
  .tuple(
    shapes,
    fc.record({
      lag: fc.nat(6),
      key: option(fc.constant(({ key }) => key)),
      flushOnError: fc.boolean(),
      flushOnComplete: fc.boolean(),
    }),
  )
  .map(([shape, rest]) => ({ ...shape, ...rest, outOfOrder: 'drop' }));

/** All the batches of a list of values, from their definition. */
function batchesOf(values, { duration, step = duration, offset = 0, gap, key: keyOf }) {
  const sorted = [...values].sort((a, b) => a.time - b.time);
  const all = [];
  for (const value of sorted) {
    const key = keyOf?.(value);
    const open = (start, end) => all[all.push({ key, start, end, values: [] }) - 1];
    const ofKey = all.filter((batch) => batch.key === key);
    if (gap) {
      const session = ofKey.find(({ end }) => value.time < end) ?? open(value.time);
      session.end = value.time + gap;
      session.values.push(value);
    } else {
      const starts = upTo(duration)
        .map((back) => value.time - back)
        .filter((start) => (start - offset) % step === 0);
      for (const start of starts)
        (ofKey.find((batch) => batch.start === start) ?? open(start, start + duration)).values.push(value);
    }
  }
  return all.sort((a, b) => a.end - b.end || sorted.indexOf(a.values[0]) - sorted.indexOf(b.values[0]));
}

/** Recomputes every batch at every step. */
class Model {
  accepted = [];
  newest = -Infinity;
  mark = -Infinity;
  constructor(options) {
    this.options = options;
  }
  next(value) {
    if (value.time < this.mark) return;
    this.accepted.push(value);
    this.newest = Math.max(this.newest, value.time);
    this.mark = Math.max(this.mark, this.newest - this.options.lag);
  }
  silentFor(length) {
    const { maxIdle, lag } = this.options;
    for (const { end } of this.all())
      if (length >= maxIdle && length >= end + lag - this.newest) this.mark = Math.max(this.mark, end);
  }
  all = () => batchesOf(this.accepted, this.options);
  emitted = () => this.all().filter(({ end }) => end <= this.mark);
}

test('batchByTime agrees with its model', () =>
  check(
    fc.asyncProperty(
      script(events, OBSERVABLES),
      settings,
      behaviour,
      async (source, options, subscriber) => {
        const [world, model] = [new World(), new Model(options)];
        const seen = await world.run(
          world.input(source).pipe(batchByTime(({ time }) => time, options)),
          subscriber,
        );
        source.values.forEach((value) => model.next(value));
        expectModel(
          seen,
          (source.fails ? options.flushOnError : options.flushOnComplete) ? model.all() : model.emitted(),
          source.fails ? boom : 'complete',
        );
      },
    ),
  ));

test('with maxIdle it has emitted what its model has at every millisecond, and with reduce the same totals', () =>
  check(
    fc.property(
      events,
      settings,
      fc.nat(4),
      fc.array(fc.nat(14), { minLength: 1 }),
      (values, given, maxIdle, silences) => {
        const [scheduler, source] = [new Clock(), new Subject()];
        const options = { ...given, maxIdle, scheduler };
        const model = new Model(options);
        const listing = { seed: () => [], reduce: (list, value) => [...list, value] };
        const [plain, reduced] = [options, { ...options, ...listing }].map((one) =>
          watch(source.pipe(batchByTime(({ time }) => time, one))),
        );
        values.forEach((value, i) => {
          source.next(value);
          model.next(value);
          expect(plain.values).toEqual(model.emitted());
          for (const length of upTo(silences[i % silences.length])) {
            scheduler.advance(length === 0 ? 0 : 1);
            model.silentFor(length);
            expect(plain.values).toEqual(model.emitted());
          }
        });
        expect(reduced.values.map(({ total, ...batch }) => ({ ...batch, values: total }))).toEqual(
          plain.values,
        );
      },
    ),
  ));

/** Flink's rule: each value goes into its windows on arrival, sessions merge, and the mark ends them. */
class EagerModel {
  open = [];
  emitted = [];
  late = [];
  newest = -Infinity;
  mark = -Infinity;
  constructor(options) {
    this.options = options;
  }
  windowsOf(time) {
    const { duration, step = duration, offset = 0, gap, period } = this.options;
    if (gap || period) return [gap ? [time, time + gap] : period(time)];
    const starts = upTo(duration).map((back) => time - back);
    return starts.filter((start) => (start - offset) % step === 0).map((start) => [start, start + duration]);
  }
  next(value) {
    const { gap, lag, key: keyOf } = this.options;
    const key = keyOf?.(value);
    let isTaken = false;
    for (const [start, end] of this.windowsOf(value.time)) {
      const meets = (batch) => (gap ? batch.start < end && start < batch.end : batch.start === start);
      const parts = [
        ...this.open.filter((batch) => batch.key === key && meets(batch)),
        { start, end, values: [value] },
      ];
      const merged = {
        key,
        start: Math.min(...parts.map((part) => part.start)),
        end: Math.max(...parts.map((part) => part.end)),
        values: parts.flatMap((part) => part.values).sort(byTimeAndArrival),
      };
      if (merged.end <= this.mark) continue;
      this.open = [...this.open.filter((batch) => !parts.includes(batch)), merged];
      isTaken = true;
    }
    if (isTaken) this.newest = Math.max(this.newest, value.time);
    else this.late.push(value);
    this.moveMarkTo(this.newest - lag);
  }
  silentFor(length) {
    const { maxIdle, lag } = this.options;
    for (const { end } of this.open)
      if (length >= maxIdle && length >= end + lag - this.newest) this.moveMarkTo(end);
  }
  moveMarkTo(time) {
    this.mark = Math.max(this.mark, time);
    this.emitted.push(...this.open.filter(({ end }) => end <= this.mark));
    this.open = this.open.filter(({ end }) => end > this.mark);
  }
}

const byTimeAndArrival = (a, b) => a.time - b.time || a.id - b.id;
const byEndAndKey = (batches) => [...batches].sort((a, b) => a.end - b.end || a.key - b.key);

/** Periods of 3 and of 7 in turn. */
function uneven(time) {
  const ten = Math.floor(time / 10) * 10;
  return time < ten + 3 ? [ten, ten + 3] : [ten + 3, ten + 10];
}

test("with acceptWhileOpen it agrees with Flink's rule at every millisecond, also with reduce", () =>
  check(
    fc.property(
      events,
      fc.oneof(shapes, fc.constant({ period: uneven })),
      fc.record({ lag: fc.nat(6), key: option(fc.constant(({ key }) => key)), maxIdle: option(fc.nat(4)) }),
      fc.array(fc.nat(14), { minLength: 1 }),
      (values, shape, rest, silences) => {
        const [scheduler, source, late] = [new Clock(), new Subject(), []];
        const options = { ...shape, ...rest, acceptWhileOpen: true, scheduler };
        const model = new EagerModel(options);
        const [plain, reduced] = [
          { outOfOrder: (value) => late.push(value) },
          { outOfOrder: 'drop', seed: () => [], reduce: (list, value) => [...list, value] },
        ].map((own) => watch(source.pipe(batchByTime(({ time }) => time, { ...options, ...own }))));
        const compare = () =>
          expect([byEndAndKey(plain.values), late]).toEqual([byEndAndKey(model.emitted), model.late]);

        values.forEach((value, i) => {
          source.next(value);
          model.next(value);
          compare();
          for (const length of upTo(silences[i % silences.length])) {
            scheduler.advance(length === 0 ? 0 : 1);
            model.silentFor(length);
            compare();
          }
        });
        source.complete();
        model.moveMarkTo(Infinity);
        compare();
        const ends = plain.values.map(({ end }) => end);
        expect(ends).toEqual([...ends].sort((a, b) => a - b));
        const totals = reduced.values.map(({ total, ...batch }) => ({
          ...batch,
          values: total.sort(byTimeAndArrival),
        }));
        expect(totals).toEqual(plain.values);
      },
    ),
  ));
