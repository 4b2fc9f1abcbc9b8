import { Readable } from 'node:stream';
import * as fc from 'fast-check';
import { Observable } from 'rxjs';
import { Clock } from '../support/clock';
import { boom, settle, watch } from '../support/streams';

export const check = (property) =>
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 150) });

export const OBSERVABLES = ['synchronous', 'live'];
export const ALL_KINDS = [...OBSERVABLES, 'array', 'iterable', 'async iterable', 'web stream', 'Node stream'];

/** An input to be played: its kind, its values, the pause before each and before its end, and whether it fails. */
export const script = (values, kinds = ALL_KINDS, mayFail = true) =>
  fc.record({
    kind: fc.constantFrom(...kinds),
    values,
    pauses: fc.array(fc.nat(4), { minLength: 1, maxLength: 4 }),
    fails: fc.nat(5).map((n) => mayFail && n === 5),
  });

/** What the subscriber does: leave at some value or time, and make live inputs go early from inside its handler. */
export const behaviour = fc.record({
  leavesAtValue: fc.option(fc.integer({ min: 1, max: 6 }), { freq: 2, nil: Infinity }),
  leavesAtTime: fc.oneof(
    { weight: 3, arbitrary: fc.constant(Infinity) },
    { weight: 1, arbitrary: fc.nat(12) },
  ),
  pushesBack: fc.boolean(),
});

export const option = (arbitrary) => fc.option(arbitrary, { freq: 2, nil: undefined });

/** Plays scripts in virtual time, and keeps the books on all that is opened. */
export class World {
  clock = new Clock();
  /** When each value reached the operator. */
  arrivals = new Map();
  accounts = [];
  feeds = [];

  input({ kind, values, pauses, fails }) {
    if (kind === 'array' && !fails) {
      this.arrive(...values);
      return values;
    }
    const account = { opened: 0, released: 0 };
    const feed = { times: [], position: 0, send: undefined };
    for (let i = 0, time = this.clock.time; i <= values.length; i++)
      feed.times.push((time += pauses[i % pauses.length]));
    this.accounts.push(account);
    const release = () => void account.released++;

    /** Passes on the next value, or the ending. */
    const step = (observer) => {
      const position = feed.position++;
      if (position < values.length) observer.next(values[position]);
      else if (fails) observer.error(boom);
      else observer.complete();
    };
    const noting = (observer) => ({
      ...observer,
      next: (value) => (this.arrive(value), observer.next(value)),
    });
    const play = (observer, pushable) => {
      account.opened++;
      this.feeds.push(
        Object.assign(feed, {
          pushable,
          send: () => feed.position <= values.length && step(noting(observer)),
        }),
      );
    };

    if (OBSERVABLES.includes(kind)) {
      return new Observable((subscriber) => {
        play(
          {
            next: (x) => subscriber.next(x),
            error: (e) => subscriber.error(e),
            complete: () => subscriber.complete(),
          },
          kind === 'live',
        );
        while (kind === 'synchronous' && feed.position <= values.length) feed.send();
        return release;
      });
    }
    if (kind === 'array' || kind === 'iterable') {
      this.arrive(...values);
      const next = () => {
        if (feed.position < values.length) return { done: false, value: values[feed.position++] };
        release();
        if (fails) throw boom;
        return { done: true };
      };
      return { [Symbol.iterator]: () => (account.opened++, { next, return: release }) };
    }
    if (kind === 'Node stream') {
      const stream = new Readable({
        objectMode: true,
        read() {},
        destroy: (error, done) => (release(), done(error)),
      });
      play({
        next: (x) => stream.push(x),
        error: (e) => stream.destroy(e),
        complete: () => stream.push(null),
      });
      return stream;
    }
    // Both of the other kinds hand out what has come so far, and otherwise wait for the feed.
    const ready = [];
    let wake;
    const put = (result) => (ready.push(result), wake?.());
    play({
      next: (value) => put({ value }),
      error: (error) => put({ error }),
      complete: () => put({ done: true }),
    });
    let over = false;
    const end = () => (over || release(), (over = true));
    const next = async () => {
      if (ready.length === 0) await new Promise((resolve) => (wake = resolve));
      const result = ready.shift();
      if (result.error || result.done) end();
      if (result.error) throw result.error;
      return result;
    };
    // A `return` may cross with a read that has just found the end. Only a second `return` is one too many.
    let returns = 0;
    const leave = async () => (returns++ > 0 ? release() : end());
    if (kind === 'async iterable') return { [Symbol.asyncIterator]: () => ({ next, return: leave }) };
    const pull = async (controller) => {
      const { done, value } = await next();
      if (done) controller.close();
      else controller.enqueue(value);
    };
    return new ReadableStream({ pull, cancel: end }, { highWaterMark: 0 });
  }

  arrive(...values) {
    for (const value of values) this.arrivals.set(value, this.clock.time);
  }

  /** Runs a stream to its end, and checks that nothing is left open. `seen.left` says whether the subscriber left. */
  async run(stream, { leavesAtValue = Infinity, leavesAtTime = Infinity, pushesBack = false } = {}) {
    const times = [];
    const copies = [];
    let subscriber;
    let left = false;
    let depth = 0;
    let deepest = 0;
    const leave = () => {
      left = true;
      subscriber.unsubscribe();
    };
    const seen = watch(new Observable((given) => stream.subscribe((subscriber = given))), (value) => {
      deepest = Math.max(deepest, ++depth);
      copies.push(Array.isArray(value) ? [...value] : value);
      if (times.push(this.clock.time) === leavesAtValue) leave();
      else if (pushesBack) for (const feed of this.feeds) if (feed.pushable) feed.send();
      depth--;
    });

    for (let tick = 0; tick < 120 && !subscriber.closed; tick++) {
      for (const feed of this.feeds) while (feed.times[feed.position] <= this.clock.time) feed.send();
      await settle();
      if (tick === leavesAtTime && !subscriber.closed) leave();
      this.clock.advance(1);
    }
    await settle();

    expect(subscriber.closed).toBe(true);
    expect(this.accounts.map(({ released }) => released)).toEqual(this.accounts.map(({ opened }) => opened));
    expect(Math.max(0, ...this.accounts.map(({ opened }) => opened), deepest)).toBeLessThanOrEqual(1);
    expect(this.clock.timers.size).toBe(0);
    // An emitted array is never touched again.
    expect(seen.values).toEqual(copies);
    return { values: seen.values, end: seen.end, times, left };
  }
}

/** The run gave the model's values and ending or, if the subscriber left, the start of those values. */
export function expectModel({ values, end, left }, modelValues, modelEnd = 'complete') {
  expect(values).toEqual(left ? modelValues.slice(0, values.length) : modelValues);
  if (!left) expect(end).toBe(modelEnd);
}
