// The recipe that resumes windows, interrupted at every point, against a run that never stopped.
import * as fc from 'fast-check';
import { batchByTime } from 'more-rxjs';
import { from, Subject } from 'rxjs';
import { resume } from '../../examples/feeds/resume';
import { check } from '../properties/world';
import { upTo, valuesOf } from '../support/streams';

const LAG = 4;
const rowOf = ({ key, start, end, values }) => [`${key} ${start}-${end}`, values.map(({ offset }) => offset)];

async function microtasks(count) {
  for (let i = 0; i < count; i++) await undefined;
}

/** Runs the job once on `disk`. Each read, and the start and the end of each write, is a point at which it can be hit. */
function run(events, options, disk, { at = Infinity, how, slowness = [0] } = {}) {
  return new Promise((resolve, reject) => {
    const stop$ = new Subject();
    let [points, writes] = [0, 0];
    const point = () => {
      if (points++ !== at) return;
      if (how === 'stop') return stop$.next();
      subscription.unsubscribe();
      resolve(points);
    };
    const slowly = (apply) => async (what) => {
      point();
      await microtasks(slowness[writes++ % slowness.length]);
      if (subscription.closed) return;
      apply(what);
      point();
    };
    const job = {
      stop$,
      async *read(offset) {
        await undefined;
        for (const event of events.slice(offset)) yield (point(), event);
      },
      write: slowly((batch) => disk.rows.set(...rowOf(batch))),
      save: slowly((checkpoint) => (disk.checkpoint = checkpoint)),
    };
    const subscription = resume(job, disk.checkpoint, options).subscribe({
      error: reject,
      complete: () => resolve(points),
    });
  });
}

const emptyDisk = () => ({ rows: new Map(), checkpoint: { offset: 0, end: -Infinity } });

const feeds = fc
  .array(fc.record({ move: fc.nat(5), behind: fc.nat(LAG), key: fc.nat(2) }), { minLength: 4, maxLength: 14 })
  .map((all) => {
    let clock = 0;
    return all.map(({ move, behind, key }, offset) => ({ offset, key, time: (clock += move) - behind }));
  });
const shapes = fc.constantFrom({ duration: 5 }, { duration: 7, step: 3 }, { gap: 3 }, { gap: 6 });

test.each(['stop', 'crash'])(
  'after a %s at any point, and another, the table is that of an unbroken run',
  (how) =>
    check(
      fc.asyncProperty(
        feeds,
        shapes,
        fc.array(fc.nat(30), { minLength: 1, maxLength: 3 }),
        async (events, shape, slowness) => {
          const options = { ...shape, lag: LAG, key: ({ key }) => key };
          const unbroken = batchByTime(({ time }) => time, { ...options, flushOnComplete: false });
          const expected = new Map(valuesOf(from(events).pipe(unbroken)).map(rowOf));
          for (const at of upTo(await run(events, options, emptyDisk(), { slowness }))) {
            const disk = emptyDisk();
            await run(events, options, disk, { at, how, slowness });
            await run(events, options, disk, { at: at % 9, how, slowness });
            await run(events, options, disk);
            expect(disk.rows).toEqual(expected);
          }
        },
      ),
    ),
);

test('a stop at 90 seconds leaves whole minutes, and the restart reads only what it needs', async () => {
  const events = upTo(181).map((offset) => ({ offset, time: offset * 1000 }));
  const [options, disk] = [{ duration: 60_000 }, emptyDisk()];
  const sizes = () => [...disk.rows.values()].map(({ length }) => length);
  await run(events, options, disk, { at: 95, how: 'stop' });
  expect(sizes()).toEqual([60]);
  await run(events, options, disk);
  expect([sizes(), disk.checkpoint]).toEqual([[60, 60, 60], { offset: 120, end: 120_000 }]);
});

test('a late event does not hold the checkpoint back', async () => {
  const events = [10, 1, 20, 30, 40].map((time, offset) => ({ offset, time }));
  const disk = emptyDisk();
  await run(events, { duration: 10 }, disk);
  expect(disk.checkpoint).toEqual({ offset: 3, end: 30 });
});
