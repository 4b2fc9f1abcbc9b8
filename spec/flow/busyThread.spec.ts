import { batchCount } from 'more-rxjs';
import * as more from 'more-rxjs';
import { from, groupBy, identity, merge, mergeMap, NEVER, noop, tap } from 'rxjs';
import { EventLoop } from '../support/clock';
import { createProbe } from '../support/probe';
import { upTo, watch } from '../support/streams';

describe('on a busy thread that pauses and resumes in each turn', () => {
  const byGroup = (create) => (options) => (source) =>
    source.pipe(
      groupBy(identity),
      mergeMap((group) => more.pull(group).pipe(create(options))),
    );
  const batch = (options) => batchCount(100, { ...options, maxWait: 100 });
  const limits = [
    ['maxWait of batchCount', 1, batch],
    ['maxWait of 40 groups', 40, byGroup(batch)],
    ['maxWait of sortWithin', 1, (options) => more.sortWithin(identity, { ...options, maxWait: 100 })],
    [
      'maxWait of resequence',
      1,
      (options) => more.resequence((x) => x + 1, { ...options, start: 0, maxWait: 100, onGap: noop }),
    ],
    ['maxIdle of splitWhen', 1, (options) => more.splitWhen(() => false, { ...options, maxIdle: 100 })],
    [
      'maxIdle of a merge',
      1,
      (options) => more.mergeSortedBy(identity, [NEVER], { ...options, maxIdle: 100 }),
    ],
  ];

  /** Each turn calls `turn`. Returns the times at which the values came out, and whether that was during a pause. */
  function play(count, create, turn) {
    const [loop, probe, outs] = [new EventLoop(), createProbe(), []];
    return loop.asRealTime(() => {
      const note = tap(() => outs.push({ time: loop.time, isPaused: probe.isPaused }));
      watch(more.pull(merge(from(upTo(count)), NEVER)).pipe(create({ scheduler: loop }), note, probe.pauses));
      const next = () => (turn(loop, probe), loop.immediately(next));
      loop.immediately(next);
      loop.advance(1000);
      return outs;
    });
  }

  test.each(limits)('%s runs out in time', async (name, count, create) => {
    const outs = await play(count, create, (loop, probe) => (loop.block(8), probe.pause().unsubscribe()));
    expect(outs).toHaveLength(count);
    // A `maxIdle` that is late gives the inputs a turn first.
    const latest = name.startsWith('maxIdle') ? 128 : 112;
    expect(outs.filter(({ time }) => time < 100 || time > latest)).toEqual([]);
  });

  test.each(limits)('%s runs out though it is paused whenever timers fire', async (_, count, create) => {
    let pause;
    const outs = await play(count, create, (loop, probe) => {
      pause?.unsubscribe();
      loop.block(8);
      pause = probe.pause();
    });
    expect(outs).toHaveLength(count);
    expect(outs.filter(({ time, isPaused }) => time < 100 || time > 128 || isPaused)).toEqual([]);
  });

  test('a clock that is set forward does not end the wait', async () => {
    const outs = await play(1, batch, (loop, probe) => {
      loop.block(8);
      if (loop.time === 8) loop.skew = 3_600_000;
      probe.pause().unsubscribe();
    });
    expect(outs).toEqual([{ time: 112, isPaused: false }]);
  });
});
